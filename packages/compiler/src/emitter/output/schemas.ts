import { ensure } from '../../../../runtime/src/for-compiler.js';
import { kindCode } from '../layout/builtins.js';
import { type Layout, type Slot, slotsOf, variantsOf } from '../layout/layout.js';
import type { UniqueName } from '../../contract/request.js';
import { list, literal, pascalCase, propertyName } from '../code/syntax.js';

/** A schema or a form, with its constant's name. */
interface Constant {
  name: string;
  needs: () => Constant[];
  print: () => string;
}

const FLAGS = ['ignore', 'readonly', 'atomic'] as const;

/** Writes schemas as constants, each after those that it refers to. Where that can't be, it refers through a getter. */
export class SchemaPrinter {
  private readonly uniqueName: UniqueName;
  private readonly use: (name: string) => string;
  private readonly constants = new Map<unknown, Constant>();
  private readonly printed = new Set<Constant>();

  constructor(uniqueName: UniqueName, use: (name: string) => string) {
    this.uniqueName = uniqueName;
    this.use = use;
  }

  schema(slot: Slot): string {
    return this.schemaConstant(slot).name;
  }

  form(layout: Layout): string {
    return this.formConstant(layout).name;
  }

  pattern(pattern: RegExp): string {
    const create = (): Constant => ({
      name: this.uniqueName('pattern'),
      needs: () => [],
      print: () => `${pattern}`,
    });
    return ensure(this.constants, `${pattern}`, create).name;
  }

  /** The declarations of all that was asked for. It keeps its own stack, since types can be deeper than the real one. */
  print(): string {
    const declarations: string[] = [];
    const entered = new Set<Constant>();
    const stack = [...this.constants.values()].reverse().map((constant) => ({ constant, isReady: false }));
    while (stack.length) {
      const { constant, isReady } = stack.pop()!;
      if (isReady) {
        const text = constant.print();
        if (text) declarations.push(`const ${constant.name} = ${text};`);
        this.printed.add(constant);
      } else if (!entered.has(constant)) {
        entered.add(constant);
        stack.push({ constant, isReady: true });
        for (const need of constant.needs().reverse()) stack.push({ constant: need, isReady: false });
      }
    }
    return declarations.join('\n');
  }

  private imported(name: string): Constant {
    return ensure(this.constants, name, () => ({ name: this.use(name), needs: () => [], print: () => '' }));
  }

  private schemaConstant(slot: Slot): Constant {
    if (slot.ignore) slot = IGNORED;
    if (slot.any && !slot.objectsOnly && !slot.rules && !slot.readonly && !slot.atomic)
      return this.imported('anything');
    const forms = (): Constant[] => (slot.forms ?? []).map((form) => this.formConstant(form));
    return ensure(this.constants, slot, () => ({
      name: this.uniqueName(`${schemaName(slot)}Schema`),
      needs: forms,
      print: () => (slot.any ? this.printAny(slot) : this.printSchema(slot, forms())),
    }));
  }

  private formConstant(layout: Layout): Constant {
    if (layout.fields) return this.imported('errorForm');
    return ensure(this.constants, layout, () => ({
      name: this.uniqueName(`${layout.name}Form`),
      needs: () => [
        ...slotsOf(layout).map(([, slot]) => this.schemaConstant(slot)),
        ...[...variantsOf(layout).keys(), ...(layout.oneOf ?? [])].map((form) => this.formConstant(form)),
      ],
      print: () => this.printForm(layout),
    }));
  }

  private printAny(slot: Slot): string {
    const flags = FLAGS.filter((flag) => slot[flag]).map((flag) => ({ segments: [], flag }));
    const rules = [...flags, ...(slot.rules ?? [])];
    const anything = this.use('anything');
    const base = slot.objectsOnly
      ? objectOf([`...${anything}`, 'objectsOnly: true', ...primitivesOf(slot)])
      : anything;
    return rules.length ? `/* @__PURE__ */ ${this.use('overlay')}(${base}, ${JSON.stringify(rules)})` : base;
  }

  private printSchema(slot: Slot, forms: Constant[]): string {
    return objectOf([
      ...primitivesOf(slot),
      forms.length > 0 && this.references('forms', forms),
      slot.revive && `revive: ${this.use('reviveDate')}`,
      ...FLAGS.map((flag) => slot[flag] && `${flag}: true`),
    ]);
  }

  private printForm(layout: Layout): string {
    const { kind, props, index, cases, oneOf, tail } = layout;
    const single = (name: string, slot: Slot): string => {
      const constant = this.schemaConstant(slot);
      return this.member(name, [constant], constant.name);
    };
    const pairs = (name: string, entries: [string, Constant][]): string =>
      this.member(
        name,
        entries.map(([, constant]) => constant),
        list(
          '[',
          entries.map(([first, second]) => `[${first}, ${second.name}]`),
          ']',
        ),
      );
    return objectOf([
      kind && `kind: ${kindCode(kind, this.use)}`,
      ...(['array', 'instance', 'behaviour', 'guarded', 'min', 'key', 'by'] as const).map(
        (name) => (layout[name] || layout[name] === '') && `${name}: ${literal(layout[name])}`,
      ),
      props && `props: ${objectOf(Object.entries(props).map(([name, slot]) => single(name, slot)))}`,
      index &&
        pairs(
          'index',
          index.map(([names, slot]) => [`${names}`, this.schemaConstant(slot)]),
        ),
      ...(['keys', 'rest', 'symbols'] as const).map((name) => layout[name] && single(name, layout[name])),
      tail &&
        this.references(
          'tail',
          tail.map((slot) => this.schemaConstant(slot)),
        ),
      cases &&
        pairs(
          'cases',
          cases.map(([value, form]) => [literal(value), this.formConstant(form)]),
        ),
      oneOf &&
        this.references(
          'oneOf',
          oneOf.map((form) => this.formConstant(form)),
        ),
    ]);
  }

  private references(name: string, constants: Constant[]): string {
    return this.member(
      name,
      constants,
      list(
        '[',
        constants.map((constant) => constant.name),
        ']',
      ),
    );
  }

  private member(name: string, needs: Constant[], text: string): string {
    const isReady = needs.every((constant) => this.printed.has(constant));
    return isReady ? `${propertyName(name)}: ${text}` : `get ${propertyName(name)}() { return ${text}; }`;
  }
}

const IGNORED: Slot = { name: 'Ignored', ignore: true };

/** The members of a schema that say which primitives it allows. */
function primitivesOf({ types, literals, pattern }: Slot): unknown[] {
  return [
    types && `types: ${list('[', types.map(literal), ']')}`,
    literals && `literals: ${list('[', literals.map(literal), ']')}`,
    pattern && `pattern: ${pattern}`,
  ];
}

/** An object literal of those members that are text. */
function objectOf(members: unknown[]): string {
  return list(
    '{',
    members.filter((text) => typeof text === 'string'),
    '}',
  );
}

/** A primitive position is shared by many properties, so it is named after its types. */
function schemaName({ name, types = [], literals, pattern, forms, any, readonly, atomic }: Slot): string {
  const flags = `${readonly ? 'Readonly' : ''}${atomic ? 'Atomic' : ''}`;
  const isPlainPrimitive = types.length > 0 && !literals && !pattern && !forms && !any;
  return flags + (isPlainPrimitive ? pascalCase(types.join(' or ')) : name!);
}
