/**
 * The shapes of docs/api.md.
 *
 * @typedef {Record<string, string>} Fields
 *
 * @typedef {object} Place
 * @property {"verified" | "ambiguous" | "invalid"} status
 * @property {string} kind
 * @property {string} label
 * @property {string} apt
 * @property {string} rd
 * @property {string} segment
 * @property {string} beat
 * @property {string} fire_box
 * @property {string} fire_district
 * @property {string} geo
 * @property {string} flags
 * @property {boolean} lists_searched
 * @property {string} advice
 * @property {string} site
 * @property {number | null} lat
 * @property {number | null} lon
 * @property {string} message
 * @property {string[]} suggestions
 * @property {string[]} cross_streets
 * @property {string} place its name, if it has one
 * @property {string} [use] of the structure
 *
 * @typedef {object} EventRow
 * @property {string} number
 * @property {number} version
 * @property {"queued" | "waiting" | "dispatched" | "closed"} state
 * @property {"call" | "on_view" | "admin"} kind
 * @property {number} precedence
 * @property {string} area
 * @property {string} beat
 * @property {string} type
 * @property {string} type_name
 * @property {string} dept
 * @property {string | null} twin the other side's event of a combined call
 * @property {number} alarm_level
 * @property {boolean} late
 * @property {boolean} hazard
 * @property {Fields} form
 * @property {Place | null} location
 * @property {number} lists_version
 * @property {string} origin
 * @property {string} taken_by
 * @property {string} alert
 * @property {string} [warning] names a department that is needed and has not been told
 * @property {string[]} [hits] the hot list's text, or the bare word HIT
 * @property {boolean} overdue
 * @property {string | null} case_number
 * @property {string | null} closed_as
 * @property {string | null} duplicate_of
 * @property {string} mir
 * @property {string} disposition
 * @property {string} routed_at
 * @property {string | null} [closed_at]
 *
 * @typedef {{id: number, event: string, at: string, position: string, author: string,
 *   text: string}} Remark
 * @typedef {{id: number, event: string, unit: string, dispatched_at: string,
 *   ended_at: string | null}} Assignment
 * @typedef {EventRow & {units: string[]}} SummaryEvent
 * @typedef {SummaryEvent & {remarks: Remark[], assignments: Assignment[],
 *   list_elements?: ListElement[]}} EventDetail
 *
 * @typedef {{kind: string, flag: string, list: string, apt?: string, name?: string,
 *   reference?: string, details?: Fields, text?: string, expires_at?: string | null,
 *   attachments?: {id: number, name: string}[]}} ListElement
 * @typedef {{number: string, routed_at: string, type: string, hazard: boolean, wpn: string,
 *   closed_as: string, mir: string, disposition: string}} Earlier
 *
 * @typedef {object} Unit
 * @property {string} id
 * @property {string} area
 * @property {string} dept
 * @property {string[]} officers
 * @property {string[]} unlisted
 * @property {string} status
 * @property {string} status_at
 * @property {boolean} overdue
 * @property {string | null} emergency_at until it is acknowledged
 * @property {boolean} [in_trouble] until its emergency is over
 * @property {Sighting[]} [last_known] while it is in trouble, likeliest first
 * @property {{text: string, at: string} | null} [location] its own, apart from its event's
 * @typedef {{source: "location" | "fix" | "event", text: string, at: string, lat: number | null,
 *   lon: number | null}} Sighting
 * @typedef {Unit & {event: string | null, type: string, place: string}} SummaryUnit
 *
 * @typedef {object} Area
 * @property {string} name
 * @property {"radio" | "chief" | "phone"} kind
 * @property {string} dept
 * @property {string[]} beats
 * @property {{username: string, serial: string, automated: boolean} | null} operator
 * @property {boolean} staffed
 * @property {"" | "warned" | "collapsed"} vacancy
 * @property {string[]} covered_by
 *
 * @typedef {{id: number, kind: string, from: string, to: string, to_all: boolean, urgent: boolean,
 *   hit: string, sent_at: string, delivered_at: string | null}} Envelope
 * @typedef {Envelope & {text: string, read_at: string | null, lapsed: boolean}} Message
 * @typedef {{id: number, at: string, text: string}} Alert
 * @typedef {{settings: Settings, unit: Unit | null, event: EventDetail | null,
 *   changes: JobChange[], messages: Message[]}} FieldView
 * @typedef {{id: number, kind: string, at: string, text: string}} JobChange
 *
 * @typedef {{name: string, time_zone: string, demo: boolean}} Settings
 * @typedef {{text: string, areas: string[], tone: "info" | "alert"}} Notice
 * @typedef {{kind: string, key: string | number, state: object | null}} RowChange
 *
 * @typedef {object} CommandBody
 * @property {string} command
 * @property {string} key
 * @property {string} [event]
 * @property {number} [version]
 * @property {Fields} [form]
 * @property {string} [opened_at]
 * @property {string} [taken_at]
 * @property {boolean} [handled]
 *
 * @typedef {Record<string, {yours: string, theirs: string}>} Conflicts
 *
 * @typedef {object} Answer
 * @property {boolean} ok
 * @property {string} message
 * @property {EventDetail | null} [event]
 * @property {SummaryEvent[]} [events]
 * @property {SummaryUnit[]} [units]
 * @property {string[]} [duplicates]
 * @property {string} [show]
 * @property {string[]} [lines]
 * @property {boolean} [hit]
 * @property {boolean} [saved]
 * @property {string} [field]
 * @property {Conflicts} [conflicts]
 *
 * @typedef {{location: Place, area: string, duplicates: string[], prior: number,
 *   earlier: Earlier[]}} Check
 *
 * @typedef {object} Verb a copy kept by an earlier version lacks the last three
 * @property {string} verb
 * @property {string[]} aliases
 * @property {string} syntax
 * @property {string} help
 * @property {"always" | "without_number" | "never"} [on_display]
 * @property {boolean} [takes_form]
 * @property {boolean} [keeps]
 *
 * @typedef {object} Reference
 * @property {{username: string, serial: string, role: string, dept: string}} me
 * @property {{code: string, name: string, precedence: number, hazard: boolean,
 *   dept: string}[]} types
 * @property {{code: string, name: string, heading: boolean}[]} mir
 * @property {{code: string, name: string, issues_case: boolean}[]} dispositions
 * @property {Verb[]} commands
 * @property {string[]} watches those of the duty roster
 */
export {};
