import { tidyPath } from '../../src/common/paths.ts';
import type { Host } from '../../src/host/host.ts';
import type { Provider, Resource, Steps } from '../../src/provider/contract.ts';
import * as p from '../../src/provider/parameters.ts';
import { afterUsing } from '../shared/order.ts';
import { rewrite } from '../shared/text-file.ts';
import { IniFile } from './ini.ts';

const parameters = {
  name: p.text('Any name; by default the title.'),
  ensure: p.choice(['present', 'absent'])('Default: `present`.'),
  path: p.absolutePath('The file. It is created if need be.'),
  section: p.line('Default: the part before any section.'),
  setting: p.line('Its name. Without one, only the section is made.'),
  value: p.line('Its value.'),
  key_val_separator: p.matching('one line of text', /^[^\0\r\n]+$/)('Default: ` = `.'),
  section_prefix: p.line('Default: `[`.'),
  section_suffix: p.line('Default: `]`.'),
  indent_char: p.line('Default: a space.'),
  indent_width: p.integer(0, 100)("Default: that of the section's other settings."),
  force_new_section_creation: p.boolean('`false` adds nothing to a file that lacks the section. Default: true.'),
  refreshonly: p.boolean('Change the file only when refreshed.'),
  show_diff: p.choice(['true', 'false', 'md5'])('Anything but `true` keeps the value out of the output.'),
  provider: p.implementation(['ruby'])('The only implementation.'),
};

type Params = p.ParamsOf<typeof parameters>;

function* converge({ params, sensitive }: Resource<Params>, host: Host, refreshed: boolean): Steps {
  const { path = '', ensure = 'present', refreshonly = false, show_diff: show = 'true' } = params;
  const [section = '', setting, value] = [params.section, params.setting, params.value].map((text) => text?.trim());
  const file = new IniFile(host.files.readText(path) ?? '', {
    separator: params.key_val_separator ?? ' = ',
    prefix: params.section_prefix ?? '[',
    suffix: params.section_suffix ?? ']',
    indentCharacter: params.indent_char ?? ' ',
    indentWidth: params.indent_width,
  });
  const values = setting === undefined ? [] : file.values(section, setting);
  if (refreshonly && !refreshed) return;
  if (ensure === 'absent') {
    if (setting === undefined || values.length === 0) return;
    file.remove(section, setting);
  } else if (!file.hasSection(section) && params.force_new_section_creation === false) {
    return;
  } else if (setting === undefined) {
    if (file.hasSection(section)) return;
    file.addSection(section);
  } else {
    if (values.length > 0 && values.every((each) => each === (value ?? each))) return;
    file.set(section, setting, value ?? '');
  }
  const visible = show === 'true' && sensitive.length === 0;
  const shown = (text: string | undefined): string => (text === undefined ? 'absent' : visible ? text : '[redacted]');
  const to = ensure === 'absent' ? 'absent' : setting === undefined ? 'present' : shown(value ?? '');
  yield {
    what: setting ?? 'section',
    path,
    from: shown(values.at(-1)),
    to,
    actions: [rewrite(path, file.toString(), host)],
    showDiff: visible,
  };
}

export const iniSetting: Provider<Params> = {
  type: 'Ini_setting',
  summary: 'One setting of an INI file. The other lines stay byte for byte.',
  parameters,

  check({ params: { path, setting, key_val_separator: separator = '=' } }) {
    if (path === undefined) return [{ message: "the parameter 'path' is required" }];
    const unreadable =
      setting !== undefined && (/^\s*([#;]|$)/.test(setting) || setting.trim().includes(separator.trim() || ' ', 1));
    return unreadable
      ? [{ message: "'setting' must not be empty, start a comment or hold the separator", parameter: 'setting' }]
      : [];
  },

  claims: ({ params: { path, setting, value } }) =>
    path === undefined ? [] : [{ path: tidyPath(path), kind: 'part', text: `${setting} ${value}` }],
  relations: ({ params: { path = '' } }, { catalog }) => afterUsing(path, catalog),
  plan: (resource, { host }) => converge(resource, host, false),

  *refresh(resource, { host }) {
    if (resource.params.refreshonly) yield* converge(resource, host, true);
  },
};
