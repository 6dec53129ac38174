// No host can satisfy a catalog that says two things of one file. The agent's final look must fail such a resource.

/** Whether the event is that failure. */
export const isContradiction = ({ event, msg }) =>
  event === 'error' && /\] undoes it, |is still wrong at the end of the run/.test(msg);
