/** The server's answers keep the older name of a case number. @param {string} text */
export const withCase = (text) => text.replace(/\bOCA(?= \d\d-\d{6})/g, "CASE");
