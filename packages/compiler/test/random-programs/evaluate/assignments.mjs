// The target is located first and the right side runs next. An integer's `op=` reads its target after that, and any
// other `a op= b` is `a = a op b`.
import { holdsGuard } from "../model/types.mjs";
import { invoke } from "./calls.mjs";
import { callMember, evaluate, evaluateAll, locate, locateReceiver } from "./expressions.mjs";
import { arithmetic } from "./numbers.mjs";
import { applyOperator } from "./operators.mjs";
import { Member } from "./places.mjs";
import { Unspecified } from "./signals.mjs";
import { copy, destroy, overwrite } from "./values.mjs";

function hasOwnAssignment(type) {
  return type.kind === "value" && (type.method("=") || type.allFields.some((field) => hasOwnAssignment(field.type)));
}

/** Takes `value` over. A value that has an `=`, or whose parts have, is assigned through those. */
function* store(frame, place, value, type) {
  const { machine } = frame;
  yield* place.refresh();
  if (hasOwnAssignment(type)) {
    const own = type.methods.find(({ name }) => name === "=");
    if (own) return yield* invoke(machine, own, place, [value]);
    machine.stormDiffers("a generated = passes garbage");
    if (type.base) yield* store(frame, place, copy(machine, value, type.base), type.base);
    for (const field of type.fields) yield* store(frame, new Member(place, field), value.fields.get(field), field.type);
  } else {
    if (holdsGuard(type)) destroy(machine, place.get(), type);
    if (type.kind === "value") overwrite(place.get(), value, type);
    else place.set(value);
  }
}

export function* assignedPlace({ target, value, type }, frame) {
  const place = yield* locate(target, frame);
  yield* store(frame, place, yield* evaluate(value, frame), type);
  return place;
}

function resultIn(frame, place, type, isDiscarded) {
  if (isDiscarded) return undefined;
  if (place.isGone) throw new Unspecified("the value of an element that has gone");
  return copy(frame.machine, place.get(), type);
}

export const assignmentForms = {
  *assign(node, frame, isDiscarded) {
    return resultIn(frame, yield* assignedPlace(node, frame), node.type, isDiscarded);
  },
  *update({ operator, target, value, type }, frame, isDiscarded) {
    const place = yield* locate(target, frame);
    if (type.kind === "integer") {
      const amount = yield* evaluate(value, frame);
      yield* place.refresh();
      place.set(arithmetic(frame.machine, operator, type, place.get(), amount));
    } else if (type.fields) {
      const receiver = type.kind === "value" ? place : frame.temporary(place.get(), type);
      const result = yield* callMember(frame, type.method(operator), receiver, [yield* evaluate(value, frame)]);
      yield* store(frame, place, result, type);
    } else {
      const before = place.get();
      const amount = yield* evaluate(value, frame);
      if (place.get() !== before) frame.machine.stormDiffers("the target is read late");
      yield* store(frame, place, applyOperator(frame.machine, operator, type, before, amount), type);
    }
    return resultIn(frame, place, type, isDiscarded);
  },
  *step({ operator, target, prefix, type }, frame) {
    const place = yield* locate(target, frame);
    const before = place.get();
    place.set(arithmetic(frame.machine, operator, type, before, 1n));
    return prefix ? place.get() : before;
  },
  /** `a.p = x` calls the assign function. `a.p += x` gets, changes and sets. */
  *property({ getter, setter, receiver, args, operator, value }, frame) {
    const place = yield* locateReceiver(receiver, frame);
    const keys = yield* evaluateAll(args, frame);
    if (operator) frame.machine.stormDiffers("op= on a getter changes a temporary");
    const before = operator && (yield* callMember(frame, getter, place, keys));
    const given = yield* evaluate(value, frame);
    const result = operator ? applyOperator(frame.machine, operator, getter.result, before, given) : given;
    yield* callMember(frame, setter, place, [...keys, result]);
  },
};
