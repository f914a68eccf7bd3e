/**
 * The board as the server last told it.
 * @import {Area, Assignment, EventDetail, EventRow} from "../base/types.js"
 * @import {Remark, RowChange, Settings, Unit} from "../base/types.js"
 */

const CLOSED_KEPT = 100;

class Board {
  /** The last journal entry applied; null before the first snapshot. @type {number | null} */
  seq = null;
  /** Whether the rows are the browser's stored copy, which a snapshot must replace. */
  fromCopy = false;
  /** Events seen to close, for the panes that still display them. @type {Map<string, EventDetail>} */
  closed = new Map();
  /** Counts the server's snapshots. After a promotion or a restore, one may take back changes. */
  snapshots = 0;
  /** Goes up whenever the rows change. */
  revision = 0;
  /** @type {Map<string, Map<string, any>>} */
  #tables = new Map();

  /** @param {string} kind */
  table(kind) {
    let table = this.#tables.get(kind);
    if (!table) this.#tables.set(kind, (table = new Map()));
    return table;
  }

  /** @returns {Settings | undefined} */
  get settings() {
    return this.table("settings").get("agency");
  }
  /** @returns {Map<string, Area>} */
  get areas() {
    return this.table("area");
  }
  /** @returns {Map<string, EventRow>} */
  get events() {
    return this.table("event");
  }
  /** @returns {Map<string, Unit>} */
  get units() {
    return this.table("unit");
  }
  /** @returns {Map<string, Assignment>} */
  get assignments() {
    return this.table("assignment");
  }
  /** @returns {Map<string, Remark>} */
  get remarks() {
    return this.table("remark");
  }

  /** The unread ones. @returns {Map<string, import("../base/types.js").Envelope>} */
  get messages() {
    return this.table("message");
  }
  /** @returns {Map<string, import("../base/types.js").Alert>} */
  get alerts() {
    return this.table("alert");
  }

  /** @param {Record<string, Record<string, object>>} rows */
  replace(rows) {
    this.fromCopy = false;
    this.revision += 1;
    this.#tables = new Map(
      Object.entries(rows).map(([kind, states]) => [kind, new Map(Object.entries(states))]),
    );
  }

  /** As `replace` takes them. */
  rows() {
    const kinds = [...this.#tables].map(([kind, table]) => [kind, Object.fromEntries(table)]);
    return Object.fromEntries(kinds);
  }

  /** @param {RowChange[]} rows */
  apply(rows) {
    this.revision += 1;
    for (const { kind, key, state } of rows) {
      if (state) this.table(kind).set(String(key), state);
      else this.table(kind).delete(String(key));
    }
    for (const { kind, key } of rows) {
      if (kind !== "event") continue;
      const event = this.detail(String(key));
      if (event?.state === "closed") this.#drop(event);
    }
  }

  /** @param {EventDetail} event */
  #drop(event) {
    this.events.delete(event.number);
    for (const { id } of event.remarks) this.remarks.delete(String(id));
    for (const { id } of event.assignments) this.assignments.delete(String(id));
    this.closed.set(event.number, event);
    if (this.closed.size > CLOSED_KEPT) this.closed.delete([...this.closed.keys()][0]);
  }

  /**
   * @param {string} number
   * @returns {EventDetail | undefined}
   */
  detail(number) {
    const event = this.events.get(number);
    if (!event) return this.closed.get(number);
    /** @type {<T extends {id: number, event: string}>(table: Map<string, T>) => T[]} */
    const its = (table) =>
      [...table.values()].filter((row) => row.event === number).sort((a, b) => a.id - b.id);
    const assignments = its(this.assignments);
    const units = assignments.filter((row) => !row.ended_at).map((row) => row.unit);
    return { ...event, units, assignments, remarks: its(this.remarks) };
  }
}

export const board = new Board();

/**
 * Works something out from the rows once for each change to them, however often it is asked for.
 * @template T
 * @param {() => T} compute
 * @returns {() => Readonly<T>}
 */
export function derived(compute) {
  /** @type {{revision: number, value: T} | undefined} */
  let last;
  return () => {
    if (last?.revision !== board.revision) last = { revision: board.revision, value: compute() };
    return last.value;
  };
}
