import {
  adoptValue,
  anything,
  diffText,
  multiset,
  reviveDate,
  ensure,
} from '../../../../runtime/src/for-compiler.js';
import type { ArrayShape, MapShape, ObjectShape, SetShape, Shape, ShapeId, Tag } from '../../shapes/shape.js';
import { tagsBelow } from '../../shapes/placed-tags.js';
import { pascalCase } from '../code/syntax.js';
import { fillArray } from './arrays.js';
import { builtinLayout } from './builtins.js';
import { findDiscriminant } from './discriminant.js';
import type { Layout, Slot } from './layout.js';
import { fillObject } from './objects.js';

/** What a position's declaration adds to its type. */
interface Declaration {
  optional?: boolean;
  tags?: Tag[];
}

/**
 * Turns shapes into schemas. A union becomes one layout for each sort of object in it: the members are told apart by
 * a discriminant if they have one, and are otherwise merged, so that a routine sees what any of them declares.
 */
export class Lowering {
  readonly shapes: Shape[];
  private readonly slots = new Map<string, Slot>();
  private readonly layouts = new Map<string, Layout>();
  /** Layouts are filled from a queue, since types can be recursive and deeper than the stack. */
  private readonly unfilled: (() => void)[] = [];
  /** Merging recursive members can give a layout for each subset of shapes. This keeps the output linear. */
  private mergesLeft: number;

  constructor(shapes: Shape[]) {
    this.shapes = shapes;
    this.mergesLeft = 200 + 2 * shapes.length;
  }

  /** The complete schema of a type. */
  lower(id: ShapeId): Slot {
    const root = this.slot([id], 'Value');
    for (const fill of this.unfilled) fill();
    this.unfilled.length = 0;
    return root;
  }

  /** The members of the union of some shapes. */
  membersOf(ids: ShapeId[]): ShapeId[] {
    const members = ids.flatMap((id) => {
      const shape = this.shapes[id];
      return shape.kind === 'union' ? shape.members : id;
    });
    return [...new Set(members)].sort((a, b) => a - b);
  }

  /** The schema of a position that holds any of some shapes. `hint` names a type that has no name. */
  slot(ids: ShapeId[], hint: string, { optional, tags = [] }: Declaration = {}): Slot {
    if (tags.includes('ignore'))
      return ensure(this.slots, 'ignore', () => ({ name: 'Ignored', ignore: true }));
    const members = this.membersOf(ids);
    const effects = effectsOf(
      tags,
      members.map((id) => this.shapes[id]),
    );
    const isOptional = !!optional && !members.some((id) => primitiveOf(this.shapes[id]) === 'undefined');
    return ensure(this.slots, `${members} ${isOptional} ${Object.keys(effects)}`, () => {
      const declared = new Set(ids).size === 1 ? this.shapes[ids[0]].name : undefined;
      return { ...this.createSlot(members, pascalCase(declared ?? hint), isOptional), ...effects };
    });
  }

  private createSlot(members: ShapeId[], name: string, isOptional: boolean): Slot {
    const shapes = members.map((id) => this.shapes[id]);
    const dynamics = shapes.filter((shape) => shape.kind === 'dynamic');
    const open = dynamics.find((shape) => !shape.objectsOnly);
    if (open) return this.dynamicSlot(members, name, open.reason);
    if (dynamics.length) {
      const primitives = primitivesOf(shapes, isOptional);
      return { ...this.dynamicSlot(members, name, dynamics[0].reason), ...primitives, objectsOnly: true };
    }

    const groups = new Map<string, ShapeId[]>();
    for (const id of members) {
      const shape = this.shapes[id];
      const isObject = shape.kind !== 'primitive' && shape.kind !== 'literal' && shape.kind !== 'template';
      if (isObject) ensure(groups, shape.kind === 'builtin' ? shape.tag : shape.kind, () => []).push(id);
    }
    if (
      this.mergesLeft < 0 &&
      [...groups.values()].some((ids) => ids.length > 1 && !this.layouts.has(`${ids}`))
    ) {
      return this.dynamicSlot(members, name, 'a union with too many combinations of members to merge');
    }

    const slot: Slot = { name, ...primitivesOf(shapes, isOptional) };
    const forms = [...groups.values()].map((ids) => this.layout(ids, name));
    if (forms.length) slot.forms = forms.sort((a, b) => +!a.kind - +!b.kind || +!a.array - +!b.array);
    const takesText = slot.types?.includes('string') || slot.pattern;
    if (groups.has('Date') && !takesText) slot.revive = reviveDate;
    if (shapes.some((shape) => shape.kind === 'object' && shape.mayHaveNature) && !takesText)
      slot.adopt = adoptValue;
    return slot;
  }

  private dynamicSlot(members: ShapeId[], name: string, reason: string): Slot {
    return { ...anything, name, reason, unseenTags: tagsBelow(this.shapes, members) };
  }

  /** The layout for some shapes of one kind. Its contents follow later. */
  layout(ids: ShapeId[], hint: string): Layout {
    return ensure(this.layouts, `${ids}`, () => {
      const first = this.shapes[ids[0]];
      if (first.kind === 'builtin') return builtinLayout(first.tag);
      if (ids.length > 1) this.mergesLeft--;
      const isCollection = first.kind === 'map' || first.kind === 'set';
      const layout: Layout = isCollection ? builtinLayout(pascalCase(first.kind)) : {};
      layout.name = pascalCase((ids.length === 1 && first.name) || hint);
      if (first.kind === 'array') layout.array = true;
      this.unfilled.push(() => this.fill(layout, ids));
      return layout;
    });
  }

  private fill(layout: Layout, ids: ShapeId[]): void {
    const members = ids.map((id) => this.shapes[id]);
    const name = layout.name!;
    const discriminant = members[0].kind === 'object' && ids.length > 1 && findDiscriminant(this.shapes, ids);
    if (discriminant) {
      layout.by = discriminant.name;
      layout.cases = [...discriminant.groups].map(([value, group]) => [
        value,
        this.layout(group, `${name} ${value}`),
      ]);
      return;
    }
    if (ids.length > 1) layout.oneOf = ids.map((id) => this.layout([id], name));
    if (members[0].kind === 'object') fillObject(this, layout, members as ObjectShape[]);
    else if (members[0].kind === 'array') fillArray(this, layout, members as ArrayShape[]);
    else if (members[0].kind === 'set')
      layout.rest = this.slot(
        (members as SetShape[]).map(({ member }) => member),
        `${name} member`,
      );
    else {
      layout.keys = this.slot(
        (members as MapShape[]).map(({ key }) => key),
        `${name} key`,
      );
      layout.rest = this.slot(
        (members as MapShape[]).map(({ value }) => value),
        `${name} value`,
      );
    }
  }
}

/** What some tags do to a position. One that came through a mapped type may no longer suit it. */
function effectsOf(tags: Tag[], shapes: Shape[]): Slot {
  const suits = (tag: Tag, test: (shape: Shape) => boolean): boolean =>
    tags.includes(tag) && shapes.some((shape) => shape.kind === 'dynamic' || test(shape));
  const isText = (shape: Shape): boolean => shape.kind === 'template' || primitiveOf(shape) === 'string';
  const isList = (shape: Shape): boolean => shape.kind === 'array' && shape.rest !== undefined;
  return {
    ...(tags.includes('readonly') && { readonly: true }),
    ...(tags.includes('atomic') && { atomic: true }),
    ...(suits('text', isText) && { text: diffText }),
    ...(suits('unordered', isList) && { unordered: multiset }),
  };
}

function primitiveOf(shape: Shape): string | undefined {
  return shape.kind === 'primitive' ? shape.type : undefined;
}

function primitivesOf(shapes: Shape[], isOptional: boolean): Slot {
  const types = shapes.flatMap((shape) => primitiveOf(shape) ?? []);
  const values = shapes.flatMap((shape) => (shape.kind === 'literal' ? shape.value : []));
  if (values.includes(true) && values.includes(false) && !types.includes('boolean')) types.push('boolean');
  if (isOptional) types.push('undefined');
  const literals = values.filter((value) => !types.includes(typeof value));
  const patterns = shapes.flatMap((shape) => (shape.kind === 'template' ? shape.pattern : []));
  return {
    ...(types.length > 0 && { types }),
    ...(literals.length > 0 && { literals }),
    ...(patterns.length > 0 && !types.includes('string') && { pattern: new RegExp(patterns.join('|')) }),
  };
}
