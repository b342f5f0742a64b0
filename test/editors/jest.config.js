module.exports = { testMatch: ['**/*.test.js'], transform: {}, testTimeout: 180_000, maxWorkers: 2 };
