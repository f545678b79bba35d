import { ensure, type Rule } from '../../../../runtime/src/for-compiler.js';
import { kindCode } from '../layout/builtins.js';
import { type Layout, type Slot, slotsOf } from '../layout/layout.js';
import type { UniqueName } from '../../contract/request.js';
import { list, literal, pascalCase, propertyName } from '../code/syntax.js';
import { type Constant, declare, nameOf } from './constants.js';

/** Gives the expression for a constant. */
type Refer = (need: Constant) => string;

const FLAGS = ['ignore', 'readonly', 'atomic'] as const;
/** The tags that hold code, with the exports of `deep/runtime` that they hold. Only a bundle that uses one pays for it. */
const CODE = [
  ['text', 'diffText'],
  ['unordered', 'multiset'],
] as const;
const FORM_VALUES = ['array', 'instance', 'behaviour', 'guarded', 'min', 'key', 'by'] as const;

/** Writes schemas as constants. In a recursive type, some schemas give their forms through a getter. */
export class SchemaPrinter {
  private readonly uniqueName: UniqueName;
  private readonly use: (name: string) => string;
  private readonly constants = new Map<unknown, Constant>();
  private readonly wanted = new Set<Constant>();

  constructor(uniqueName: UniqueName, use: (name: string) => string) {
    this.uniqueName = uniqueName;
    this.use = use;
  }

  schema(slot: Slot): string {
    return this.want(this.schemaConstant(slot));
  }

  form(layout: Layout): string {
    return this.want(this.formConstant(layout));
  }

  pattern(pattern: RegExp): string {
    const text = `${pattern}`;
    return this.want(ensure(this.constants, text, () => ({ wish: 'pattern', print: () => text })));
  }

  /** The declarations of all that was asked for. */
  print(): string {
    return declare([...this.wanted], this.uniqueName);
  }

  private want(constant: Constant): string {
    this.wanted.add(constant);
    return nameOf(constant, this.uniqueName);
  }

  private imported(name: string): Constant {
    return ensure(this.constants, name, () => ({ wish: name, name: this.use(name) }));
  }

  private schemaConstant(slot: Slot): Constant {
    if (slot.ignore) slot = IGNORED;
    if (slot.any && !slot.objectsOnly && rulesOf(slot).length === 0) return this.imported('anything');
    return ensure(this.constants, slot, (): Constant => ({
      wish: `${schemaName(slot)}Schema`,
      canDefer: true,
      needs: () => (slot.forms ?? []).map((form) => this.formConstant(form)),
      print: (refer, defers) => (slot.any ? this.printAny(slot) : this.printSchema(slot, refer, defers)),
    }));
  }

  private formConstant(layout: Layout): Constant {
    if (layout.fields) return this.imported('errorForm');
    const members = (): Layout[] => [
      ...(layout.cases ?? []).map(([, form]) => form),
      ...(layout.oneOf ?? []),
    ];
    return ensure(this.constants, layout, (): Constant => ({
      wish: `${layout.name}Form`,
      needs: () => [
        ...slotsOf(layout).map(([, slot]) => this.schemaConstant(slot)),
        ...members().map((form) => this.formConstant(form)),
      ],
      print: (refer) => this.printForm(layout, refer),
    }));
  }

  private printAny(slot: Slot): string {
    const rules = rulesOf(slot);
    const anything = this.use('anything');
    const base = slot.objectsOnly
      ? objectOf([`...${anything}`, 'objectsOnly: true', ...primitivesOf(slot)])
      : anything;
    const texts = rules.map((rule) => this.printRule(rule));
    return rules.length ? `/* @__PURE__ */ ${this.use('overlay')}(${base}, ${arrayOf(texts)})` : base;
  }

  private printRule(rule: Rule): string {
    const data = (['segments', 'flag', 'key'] as const).filter((name) => rule[name] !== undefined);
    return objectOf([...data.map((name) => `${name}: ${literal(rule[name])}`), ...this.codeOf(rule)]);
  }

  private codeOf(tagged: Slot | Rule): string[] {
    return CODE.filter(([tag]) => tagged[tag]).map(([tag, name]) => `${tag}: ${this.use(name)}`);
  }

  private printSchema(slot: Slot, refer: Refer, defers: boolean): string {
    const forms = (slot.forms ?? []).map((form) => refer(this.formConstant(form)));
    return objectOf([
      ...primitivesOf(slot),
      forms.length > 0 && (defers ? `get forms() { return ${arrayOf(forms)}; }` : `forms: ${arrayOf(forms)}`),
      slot.adopt && `adopt: ${this.use('adoptValue')}`,
      slot.revive && `revive: ${this.use('reviveDate')}`,
      ...FLAGS.map((flag) => slot[flag] && `${flag}: true`),
      ...this.codeOf(slot),
    ]);
  }

  private printForm(layout: Layout, refer: Refer): string {
    const { kind, props, index, cases, oneOf, tail } = layout;
    const schema = (slot: Slot): string => refer(this.schemaConstant(slot));
    const form = (member: Layout): string => refer(this.formConstant(member));
    const property = ([name, slot]: [string, Slot]): string => `${propertyName(name)}: ${schema(slot)}`;
    return objectOf([
      kind && `kind: ${kindCode(kind, this.use)}`,
      ...FORM_VALUES.map(
        (name) => (layout[name] || layout[name] === '') && `${name}: ${literal(layout[name])}`,
      ),
      layout.natureOf && `natureOf: ${this.use('natureOf')}`,
      props && `props: ${objectOf(Object.entries(props).map(property))}`,
      index && `index: ${arrayOf(index.map(([names, slot]) => `[${names}, ${schema(slot)}]`))}`,
      ...(['keys', 'rest', 'symbols'] as const).map((name) => layout[name] && property([name, layout[name]])),
      tail && `tail: ${arrayOf(tail.map(schema))}`,
      cases && `cases: ${arrayOf(cases.map(([value, variant]) => `[${literal(value)}, ${form(variant)}]`))}`,
      oneOf && `oneOf: ${arrayOf(oneOf.map(form))}`,
    ]);
  }
}

const IGNORED: Slot = { name: 'Ignored', ignore: true };

/** The members of a schema that say which primitives it allows. */
function primitivesOf({ types, literals, pattern }: Slot): unknown[] {
  return [
    types && `types: ${arrayOf(types.map(literal))}`,
    literals && `literals: ${arrayOf(literals.map(literal))}`,
    pattern && `pattern: ${pattern}`,
  ];
}

/** The tags and rules of a position that holds anything, as the rules that lay them over `anything`. */
function rulesOf(slot: Slot): Rule[] {
  const flags = FLAGS.filter((flag) => slot[flag]).map((flag) => ({ segments: [], flag }));
  const code = CODE.filter(([tag]) => slot[tag]).map(([tag]) => ({ segments: [], [tag]: slot[tag] }));
  return [...flags, ...code, ...(slot.rules ?? [])];
}

/** An array literal. A lone item keeps the brackets on its own lines. */
function arrayOf(items: string[]): string {
  return items.length === 1 ? `[${items[0]}]` : list('[', items, ']');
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
function schemaName({
  name,
  types = [],
  literals,
  pattern,
  forms,
  any,
  readonly,
  atomic,
  text,
}: Slot): string {
  const flags = `${readonly ? 'Readonly' : ''}${atomic ? 'Atomic' : ''}${text ? 'Text' : ''}`;
  const isPlainPrimitive = types.length > 0 && !literals && !pattern && !forms && !any;
  return flags + (isPlainPrimitive ? pascalCase(types.join(' or ')) : name!);
}
