/** Exit statuses, beside 0 and the one that `record` passes on. */
export const EXIT = {
  /** `doctor` found an error. */
  unhealthy: 1,
  notAsked: 2,
  /** As a shell reports Ctrl-C. */
  interrupted: 130,
} as const;
