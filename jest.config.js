// Tests run against the built package in dist/, because its worker threads load compiled files.
module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  testPathIgnorePatterns: ['<rootDir>/test/editors/', '<rootDir>/test/windows/'],
  globalSetup: '<rootDir>/test/support/build.js',
  testSequencer: '<rootDir>/test/support/sequencer.js',
  testEnvironment: '<rootDir>/test/support/environment.js',
  transform: {},
  testTimeout: 180_000,
  maxWorkers: 2,
};
