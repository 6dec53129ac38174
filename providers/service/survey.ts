// One question to systemd for all of a catalog's units. `systemctl show` could answer both kinds at once, but what it
// says of enablement is as old as the last daemon-reload.
import { Failure, Interrupted, type PlanContext } from '../../src/sdk/index.ts';
import { type Service, usesSystemd } from './schema.ts';

type Question = 'is-active' | 'is-enabled';

/** systemctl answers for init scripts first, out of order, and only its notice on stderr gives that away. */
const TALKATIVE = { SYSTEMD_LOG_LEVEL: 'info', SYSTEMD_LOG_TARGET: 'console' };

/** By unit. Empty unless there is one plain answer for each, which a missing unit or an init script prevents. */
async function askSystemd(question: Question, units: string[], { host }: PlanContext): Promise<Map<string, string>> {
  try {
    const { stdout, stderr } = await host.query({ argv: ['systemctl', question, '--', ...units], env: TALKATIVE });
    const answers = stdout.trimEnd().split('\n');
    const isPlain = stderr === '' && answers.length === units.length && answers.every((each) => /^[a-z-]+$/.test(each));
    return new Map(isPlain ? units.map((unit, index) => [unit, answers[index] ?? '']) : []);
  } catch (error) {
    if (error instanceof Failure && !(error instanceof Interrupted)) return new Map();
    throw error;
  }
}

/** The units that will have the same question in this pass: those still pending, or in the final look those applied. */
function unitsLike(resource: Service, question: Question, context: PlanContext): string[] {
  const asks = ({ params }: Service): unknown =>
    question === 'is-enabled' ? params.enable : params.ensure && params.status === undefined;
  const outcome = context.outcomeOf(resource);
  return context.catalog
    .all<Service['params']>('Service')
    .filter((each) => usesSystemd(each) && asks(each) && context.outcomeOf(each) === outcome && context.willApply(each))
    .map(({ name }) => name);
}

/**
 * What systemd says of a service, asked together with the others and kept until the host next changes.
 * Undefined if it has to be asked alone.
 */
export async function surveyed(
  question: Question,
  resource: Service,
  context: PlanContext,
): Promise<string | undefined> {
  const unit = resource.name;
  const answers = await context.host.cached(`systemctl ${question}`, async () => {
    const units = [...new Set([unit, ...unitsLike(resource, question, context)])];
    const futile = context.catalog.once('futile surveys', () => new Set<Question>());
    const found = units.length > 1 && !futile.has(question) ? await askSystemd(question, units, context) : undefined;
    if (found?.size === 0) futile.add(question);
    return found;
  });
  return answers?.get(unit);
}
