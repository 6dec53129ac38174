import { expect, test } from 'vitest';
import { Agenda } from '../../../src/features/watch/agenda.ts';

const HOUR = 3_600_000;
const FILE = [{ path: '/srv/f', resource: 'File[/srv/f]', reach: 'nothing' }];
const CATALOG = [{ path: '/site.yaml', resource: undefined, reach: 'nothing' }];
const [NONE, THE_FILE] = [new Set(), new Set(['File[/srv/f]'])];

/** Does what is due at `now`, and returns the pauses that follow. */
function work(agenda, now, changed = NONE) {
  const task = agenda.next(now);
  agenda.start(task, now);
  return agenda.finish(task, { wasWhole: task.isWhole, changed, failed: NONE }, now).map(([, pause]) => pause);
}

function started(interval = HOUR) {
  const agenda = new Agenda(interval);
  work(agenda, 0);
  return agenda;
}

test('the whole catalog is due at once, and then an interval after each such run', () => {
  const agenda = new Agenda(HOUR);
  expect(agenda.next(5)?.isWhole).toBe(true);
  work(agenda, 5);
  agenda.noteChange('/srv/f', FILE, 10);
  expect(agenda.next(10)?.isWhole).toBe(false);
  work(agenda, 10, THE_FILE);
  expect(agenda.dueAt).toBe(HOUR + 5);
});

test('a reload that is asked for during a run is not lost', () => {
  const agenda = new Agenda(HOUR);
  const task = agenda.next(0);
  agenda.start(task, 0);
  agenda.askForWhole();
  agenda.finish(task, { wasWhole: true, changed: NONE, failed: NONE }, 1);
  expect(agenda.next(2)?.isWhole).toBe(true);
});

test('a catalog that is being written is not loaded, even when the interval is up', () => {
  const agenda = started(1000);
  for (const now of [800, 1100, 1400]) agenda.noteChange('/site.yaml', CATALOG, now);
  expect(agenda.next(1899)).toBeUndefined();
  expect(agenda.next(1900)).toMatchObject({ reloads: true, isWhole: true });
});

test('the pauses for a path that changes back double up to five minutes, and end once it stays right', () => {
  const agenda = started(24 * HOUR);
  const pauses = [];
  let now = 1;
  for (let count = 0; count < 16; count++) {
    agenda.noteChange('/srv/f', FILE, now);
    now = Math.max(now, agenda.dueAt);
    pauses.push(...work(agenda, now, THE_FILE));
  }
  expect(pauses.map((pause) => pause / 1000)).toEqual([0.5, 1, 2, 4, 8, 16, 32, 64, 128, 256, 300, 300]);
  agenda.noteChange('/srv/f', FILE, now + 306_000);
  expect(work(agenda, now + 306_000, THE_FILE)).toEqual([]);
});

test('an input that each run rewrites is put off, but an edit of another is not', () => {
  const agenda = started();
  const stamp = [{ path: '/facts/stamp', resource: undefined, reach: 'nothing' }];
  for (let count = 0; count < 6; count++) agenda.noteCatalogRewrite(['/facts/stamp'], 100);
  agenda.noteChange('/facts/stamp', stamp, 100);
  expect(agenda.dueAt).toBe(8100);
  agenda.noteChange('/site.yaml', CATALOG, 200);
  expect(agenda.dueAt).toBe(700);
});

test("a run's own write gets a failed resource one more try, until something else changes", () => {
  const agenda = started();
  agenda.noteOwnChange('/srv/f', FILE);
  expect([...agenda.next(1).paths]).toEqual([['/srv/f', FILE]]);
  work(agenda, 1);
  agenda.noteOwnChange('/srv/f', FILE);
  expect(agenda.dueAt).toBe(HOUR);
  agenda.noteChange('/srv/f', FILE, 2);
  work(agenda, 2);
  agenda.noteOwnChange('/srv/f', FILE);
  expect(agenda.next(3)?.paths.size).toBe(1);
  work(agenda, 3);
  work(agenda, HOUR);
  agenda.noteOwnChange('/srv/f', FILE);
  expect(agenda.next(HOUR + 1)?.paths.size).toBe(1);
});

test('such a try does not displace the others who wait for that path', () => {
  const agenda = started();
  const line = [{ path: '/srv/f', resource: 'File_line[f]', reach: 'nothing' }];
  agenda.noteChange('/srv/f', FILE, 1);
  agenda.noteOwnChange('/srv/f', line);
  expect(agenda.next(1).paths.get('/srv/f')).toEqual([...FILE, ...line]);
});
