/** A value that is made on first use. If making it needs the value itself, that inner use gets `meanwhile`. */
export function lazy<T>(make: () => T, meanwhile?: T): () => T {
  let state: 'unmade' | 'making' | 'made' = 'unmade';
  let value = meanwhile as T;
  return () => {
    if (state === 'unmade') {
      state = 'making';
      try {
        value = make();
        state = 'made';
      } finally {
        if (state === 'making') state = 'unmade';
      }
    }
    return value;
  };
}
