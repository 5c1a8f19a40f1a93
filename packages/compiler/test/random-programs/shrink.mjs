import { render, slotsIn } from "./fragment.mjs";

/** The outermost slots of a kind in a fragment. */
function slotsOfKind(fragment, kind) {
  return slotsIn(fragment).flatMap((slot) => (slot.kind === kind ? [slot] : slotsOfKind(slot.content, kind)));
}

/** Simplifies a program in place for as long as `stillFails` holds for its text, or until the time is up. */
export function shrink(program, stillFails, milliseconds) {
  const deadline = Date.now() + milliseconds;
  let source = render(program);

  const tryContent = (slot, content) => {
    const previous = slot.content;
    slot.content = content;
    const candidate = render(program);
    const kept = candidate.length < source.length && Date.now() < deadline && stillFails(candidate);
    if (kept) source = candidate;
    else slot.content = previous;
    return kept;
  };

  // From the end, because uses come after their declarations.
  const simplify = (fragment, thorough) => {
    for (const slot of slotsIn(fragment).reverse()) {
      if (Date.now() >= deadline) return;
      if ((thorough || slot.kind === "line") && tryContent(slot, slot.simplest)) continue;
      if (thorough) slotsOfKind(slot.content, slot.kind).some((inner) => tryContent(slot, inner.content));
      simplify(slot.content, thorough);
    }
  };

  // Dropping whole lines first is cheap, and makes every later attempt quicker.
  simplify(program, false);
  for (let before; before !== source; ) {
    before = source;
    simplify(program, true);
  }
  return source;
}
