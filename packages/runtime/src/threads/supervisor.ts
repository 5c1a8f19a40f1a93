import { reportDeadlock, type ThreadWaits } from "../deadlock.ts";
import { deepStackMegabytes } from "../deep-stack.ts";
import { isEmbedded } from "../embedding.ts";
import { noteReport } from "../exit-reports.ts";
import { describeFailure, failProgram } from "../failure.ts";
import { atExit, exitHost, newChannel, type Port, receiveNow, type WorkerStart } from "../host.ts";
import { backlogPeriod } from "../node/backlog.ts";
import { startProgramWorker } from "../node/program-worker.ts";
import { writeError } from "../output.ts";
import { FutureStore } from "./future-store.ts";
import { deliver } from "./mailbox.ts";
import { addressOfNamed } from "./naming.ts";
import { closeGates, type Gate, leaveGate, newGate } from "./native-gate.ts";
import { Pacer } from "./pacer.ts";
import { Kind, type Letter, type Notice, type Order, type Welcome } from "./protocol.ts";
import { OutputBuffer } from "./shared-output.ts";
import { breakLock, createTable, freeSlot, Header, isHeld, letGo, ownerOf, SUPERVISOR } from "./table.ts";
import { type Address, currentThread, describeThread } from "./thread-ref.ts";

interface Member extends Address {
  readonly control: Port;
  readonly gate: Gate;
  /** Set while it says that it is stuck. */
  watched: [cell: number, value: number][] | undefined;
  waits: ThreadWaits | undefined;
}

/**
 * Starts the OS threads, connects them, and sees to what none of them can be counted on for: deaths, deadlocks and the
 * exit. It runs none of the program's code, so it is never busy.
 */
class Supervisor {
  private readonly start: WorkerStart;
  private readonly table = createTable();
  private readonly outputBytes = new Uint8Array(new SharedArrayBuffer(65536));
  private readonly output = new OutputBuffer(this.outputBytes, SUPERVISOR);
  private readonly members = new Map<number, Member>();
  private readonly bySlot = new Map<number, Member>();
  private readonly deaths = new Map<number, string>();
  private readonly pacer = new Pacer(8);
  private readonly futures = new FutureStore<Member>((to, future, settlement) =>
    this.post(to, [0, Kind.settled, future, ...settlement]),
  );

  constructor(start: WorkerStart) {
    this.start = start;
    atExit((code) => {
      closeGates(Array.from(this.members.values(), ({ gate }) => gate));
      return code;
    });
    // A thread that computes may have left lines in the buffer. Imported code holds none back.
    if (!isEmbedded()) setInterval(() => this.output.flush(), backlogPeriod).unref();
  }

  /** Gives a thread its place, and what it needs to join. */
  admit(address: Address): [Member, Welcome] {
    const { port1, port2 } = newChannel();
    const member: Member = { ...address, control: port1, gate: newGate(), watched: undefined, waits: undefined };
    this.members.set(member.id, member);
    this.bySlot.set(member.slot, member);
    port1.on("message", (notice: Notice) => this.hear(member, notice));
    if (isEmbedded()) port1.unref();
    return [member, { address, table: this.table, output: this.outputBytes, gate: member.gate, control: port2 }];
  }

  launch(address: Address): Member {
    const [member, welcome] = this.admit(address);
    const fail = (error: unknown): void => {
      breakLock(Header.outputLock, member.id);
      leaveGate(member.gate);
      this.drain(member);
      if (member.id !== 0) return this.bury(member, describeFailure(error));
      this.closeOutput();
      failProgram(error);
    };
    try {
      const worker = startProgramWorker(this.start, deepStackMegabytes).on("error", fail);
      worker
        .on("exit", (code) => fail(new Error(`a worker ended with the code ${code}`)))
        .postMessage(welcome, [welcome.control]);
      if (isEmbedded()) worker.unref();
    } catch (error) {
      fail(error);
    }
    if (this.pacer.isDue(this.members.size)) this.tellAll({ kind: "collect" });
    return member;
  }

  private hear(from: Member, notice: Notice): void {
    switch (notice.kind) {
      case "connect":
        return this.connect(from, notice.to, notice.port);
      case "unheld":
        return this.dispose(notice.slots);
      case "collect":
        return this.tellAll(notice);
      case "subscribe":
        return this.futures.subscribe(notice.future, from);
      case "settled":
        return this.futures.settle(notice.future, notice.settlement);
      case "stuck":
        from.watched = notice.watched;
        return this.lookForDeadlock();
      case "waits":
        from.waits = notice.waits;
        return this.reportWaits();
      case "report":
        return noteReport(notice.report);
      case "retired":
        return this.retire(from);
      case "died":
        return this.bury(from, notice.reason);
      case "exit":
        if (isEmbedded()) return this.bury(from, "Its JavaScript has left an error uncaught.");
        this.closeOutput();
        exitHost(notice.code);
    }
  }

  private drain(member: Member): void {
    for (let notice = receiveNow<Notice>(member.control); notice; notice = receiveNow<Notice>(member.control)) {
      this.hear(member, notice);
    }
  }

  private post(to: Member, letter: Letter): void {
    if (this.members.has(to.id)) deliver(to.control, SUPERVISOR, to.slot, letter);
  }

  private tellAll(order: Order): void {
    for (const { control } of this.members.values()) control.postMessage(order);
  }

  private connect(from: Member, to: Address, port: Port): void {
    const death = this.deaths.get(to.id);
    if (death !== undefined) return this.post(from, [0, Kind.died, to.id, death]);
    const member = this.members.get(to.id) ?? this.launch(to);
    member.control.postMessage({ kind: "connect", from: from.id, port } satisfies Order, [port]);
  }

  /** Word of a slot may come late, when it has been held again or used for something else. */
  private dispose(slots: number[]): void {
    for (const slot of slots) {
      if (isHeld(slot)) continue;
      const owner = this.bySlot.get(slot) ?? this.members.get(ownerOf(slot));
      if (owner) owner.control.postMessage({ kind: "unheld", slot } satisfies Order);
      else if (ownerOf(slot) === SUPERVISOR && !isHeld(slot)) {
        slots.push(...this.futures.drop(slot).filter(letGo));
        freeSlot(slot);
      }
    }
  }

  private retire(member: Member): void {
    this.members.delete(member.id);
    this.bySlot.delete(member.slot);
    freeSlot(member.slot);
    this.pacer.isDue(this.members.size);
    this.lookForDeadlock();
  }

  private bury(member: Member, cause: string): void {
    if (!this.members.delete(member.id)) return;
    const death = `The OS thread ${describeThread(member).replace("thread ", "")} has died. ${cause.trimEnd()}`;
    const [firstLine] = death.split("\n");
    this.deaths.set(member.id, firstLine);
    this.output.flush();
    writeError(`${death}\n`);
    for (const other of this.members.values()) this.post(other, [0, Kind.died, member.id, firstLine]);
  }

  /** A stuck thread changes no cell. So if none has changed since each thread got stuck, none ever will. */
  private lookForDeadlock(): void {
    const isStuck = ({ watched }: Member): boolean =>
      watched?.every(([cell, value]) => Atomics.load(this.table, cell) === value) ?? false;
    if ([...this.members.values()].every(isStuck)) this.tellAll({ kind: "describe" });
  }

  private reportWaits(): void {
    const all = [...this.members.values()].flatMap(({ waits }) => (waits ? [waits] : []));
    if (all.length < this.members.size) return;
    this.closeOutput();
    reportDeadlock(all);
  }

  /** Takes in the last reports of failed writes, too. */
  private closeOutput(): void {
    this.output.close();
    for (const { control } of this.members.values()) {
      for (let notice = receiveNow<Notice>(control); notice; notice = receiveNow<Notice>(control)) {
        if (notice.kind === "report") noteReport(notice.report);
      }
    }
  }
}

/** Runs a program that can start OS threads. Each is a worker, the one that `main` runs on too. */
export function superviseThreads(start: WorkerStart): void {
  new Supervisor(start).launch(addressOfNamed(currentThread.name, 0));
}

/** The same for imported code, whose first thread is this one. Its other threads end with the process. */
export function superviseGuests(start: WorkerStart): Welcome {
  return new Supervisor(start).admit(addressOfNamed(currentThread.name, 0))[1];
}
