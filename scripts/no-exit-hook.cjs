// Takes the place of signal-exit in the bundle; see build.mjs.
module.exports = () => {};
