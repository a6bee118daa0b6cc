import { dirname, relative, resolve, sep } from 'node:path';

const OWN_FILES = '.';

/** The first folder that two files do not share the inside of, and what each is part of there. */
function partingOf(from, to) {
  const [ours, theirs] = [from, to].map((file) => [...dirname(file).split(sep), OWN_FILES]);
  const depth = ours.findIndex((name, index) => name !== theirs[index]);
  return depth < 0 ? undefined : { folder: ours.slice(0, depth).join('/'), from: ours[depth], to: theirs[depth] };
}

/**
 * An ESLint rule that keeps imports between folders running one way, type imports and `import()` too.
 * `layers` lists the parts of each folder, top first, and a part may import only those after it.
 */
export const layersRule = {
  meta: {
    schema: [{ type: 'object' }],
    messages: {
      upward: 'In {{folder}}, "{{from}}" may not import "{{to}}". Imports run one way: {{order}}.',
      unlisted: 'Give "{{name}}" its place among the layers of {{folder}}, in eslint.config.js.',
    },
  },
  create(context) {
    const [{ root, layers }] = context.options;
    const check = (node) => {
      if (typeof node.value !== 'string' || !node.value.startsWith('.') || node.value.endsWith('.json')) return;
      const target = resolve(dirname(context.filename), node.value);
      const parting = partingOf(relative(root, context.filename), relative(root, target));
      if (parting === undefined) return;

      const { folder, from, to } = parting;
      const order = layers[folder] ?? [];
      const name = [from, to].find((part) => !order.includes(part));
      if (name !== undefined) context.report({ node, messageId: 'unlisted', data: { name, folder } });
      else if (order.indexOf(from) > order.indexOf(to))
        context.report({ node, messageId: 'upward', data: { ...parting, order: order.join(' → ') } });
    };
    return {
      ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType) > Literal.source':
        check,
    };
  },
};
