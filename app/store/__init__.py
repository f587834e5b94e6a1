"""The practice database. No SQL is written outside this package."""
