import fc from 'fast-check';

// Seeded, so that a failure can be repeated. SEED=n tries other inputs.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221), numRuns: 200 });
