import { refuse } from '../apply/failures.js';
import type { Form, Nature } from '../schema/schema.js';
import { keepPrototype } from '../values/fields.js';
import { classNameOf } from '../values/tag.js';
import { CLONING } from '../walks/clone.js';
import { copyWhole } from '../walks/copy.js';
import { hidesState } from './hidden.js';

/** Gives a nature its `draft`: the copy that `patched` writes to, and that `apply` puts in place of a value object. */
export function withDraft(nature: Nature): Nature {
  function draft(value: object, form: Form): object {
    if (nature.isValue && !nature.isPending && !hidesState(value)) return shallowCopy(value);
    const copy = copyWhole({ forms: [form] }, value, { ...CLONING, keepsIgnored: true }) as object;
    if (copy !== value) return copy;
    const name = classNameOf(value);
    refuse(
      'UNSUPPORTED_VALUE',
      `a ${name} can't be copied to be changed: replace it whole, or call register(${name}, { clone })`,
    );
  }
  return { draft, ...nature };
}

/** The draft of a value object whose own properties are all its state. */
export function shallowCopy(value: object): object {
  return keepPrototype({ ...value }, value);
}
