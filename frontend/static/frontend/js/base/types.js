/**
 * The browser's names for the shapes of docs/api.md. `make lint-js` writes `Api` from the server's
 * TypedDicts.
 *
 * @typedef {Record<string, string>} Fields
 * @typedef {Api.Location} Place
 * @typedef {Api.EventState} EventRow
 * @typedef {Api.EventRow} SummaryEvent
 * @typedef {Omit<Api.Event, "list_elements"> & {list_elements?: ListElement[]}} EventDetail
 * @typedef {Api.RemarkState} Remark
 * @typedef {Api.AssignmentState} Assignment
 * @typedef {Api.UnitState} Unit
 * @typedef {Api.UnitRow} SummaryUnit
 * @typedef {Api.Sighting} Sighting
 * @typedef {Api.AreaState} Area
 * @typedef {Api.MessageState} Envelope
 * @typedef {Api.Message} Message
 * @typedef {Api.AlertState} Alert
 * @typedef {Api.LookoutState} Lookout
 * @typedef {Api.SettingsState} Settings
 * @typedef {Omit<Api.FieldView, "event"> & {event: EventDetail | null}} FieldView
 * @typedef {Api.JobChange} JobChange
 * @typedef {Api.TimelineEntry} TimelineEntry
 * @typedef {Api.Notice} Notice
 * @typedef {Api.RowChange} RowChange
 * @typedef {Api.Answer["conflicts"]} Conflicts
 * @typedef {Pick<Api.Answer, "ok" | "message"> & Partial<Api.Answer>} Answer an error has only two
 *
 * @typedef {{kind: string, flag: string, list: string, apt?: string, name?: string,
 *   reference?: string, details?: Fields, text?: string, expires_at?: string | null,
 *   attachments?: {id: number, name: string}[]}} ListElement
 * @typedef {{number: string, routed_at: string, type: string, hazard: boolean, wpn: string,
 *   closed_as: string, mir: string, disposition: string}} Earlier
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
 * @typedef {{location: Place, area: string, duplicates: string[], prior: number,
 *   earlier: Earlier[], phone_prior?: number, phone_earlier?: (Earlier & {place: string})[]}} Check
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
 *   dept: string, search_words?: string[], questions?: string}[]} types
 * @property {{code: string, name: string, heading: boolean}[]} mir
 * @property {{code: string, name: string, issues_case: boolean}[]} dispositions
 * @property {Verb[]} commands
 * @property {string[]} watches those of the duty roster
 */
export {};
