// An SELinux label: `user:role:type`, and under most policies `:range`, which may hold colons itself.

export const LABEL_PARTS = ['user', 'role', 'type', 'range'] as const;
export type LabelParts = Partial<Record<(typeof LABEL_PARTS)[number], string>>;

export function partsOfLabel(label: string): LabelParts {
  const [user, role, type, ...range] = label.split(':');
  return { user, role, type, range: range.join(':') || undefined };
}

/** `label`, with the parts that are given in place of its own. */
export function withParts(label: string, given: LabelParts): string {
  const own = partsOfLabel(label);
  return LABEL_PARTS.flatMap((part) => given[part] || own[part] || []).join(':');
}

/** What the kernel shows for an entry that has no label, or one that the policy does not know. */
export function isUnlabelled(label: string): boolean {
  return /^(unlabeled|file)_t$/.test(partsOfLabel(label).type ?? '');
}
