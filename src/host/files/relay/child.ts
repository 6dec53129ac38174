// The relay process. It makes the calls that arrive on stdin, until the agent closes that.
import { errorCode } from '../../../common/problem.ts';
import { withIdentity } from '../../accounts/identity.ts';
import { directCalls } from '../system-calls.ts';
import { type Reply, type Request, receiveMessage, sendMessage } from './messages.ts';

function answer({ call, args, as }: Request): Reply {
  const work = (): unknown => Reflect.apply(directCalls[call], undefined, args);
  try {
    return { result: as ? withIdentity(as, work) : work() };
  } catch (error) {
    const { message, errno } = error as NodeJS.ErrnoException;
    return { error: { message, code: errorCode(error), errno } };
  }
}

process.umask(0o022);
try {
  for (;;) sendMessage(1, answer(receiveMessage<Request>(0)));
} catch (error) {
  if (errorCode(error) !== 'EPIPE') throw error;
}
