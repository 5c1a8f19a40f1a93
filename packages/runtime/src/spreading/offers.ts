// The jobs that the workers have been offered, the innermost last. One that an exception leaves is ended by whoever
// catches it, because V8 makes slower code of a loop inside `try`.
import type { Claims } from "./claims.ts";

interface Offered {
  readonly claims: Claims;
  readonly job: { end(): void };
}

const offers: Offered[] = [];

export function addOffer(job: Offered["job"], claims: Claims): void {
  offers.push({ job, claims });
}

export function removeOffer(job: Offered["job"]): void {
  offers.splice(
    offers.findLastIndex((offer) => offer.job === job),
    1,
  );
}

export function hasTurnsOnOffer(): boolean {
  return offers.some(({ claims }) => claims.left() > 0);
}

export function countOffers(): number {
  return offers.length;
}

export function endOffersBeyond(count: number): void {
  while (offers.length > count) offers[offers.length - 1].job.end();
}
