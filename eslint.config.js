import js from "@eslint/js";
import globals from "globals";

/** The browser's folders, lowest first. Each imports only from those before it. */
const FOLDERS = [
  ...["base", "link", "session", "board", "command", "form"],
  ...["cases", "map", "offline", "console", "mobile", "pages"],
];

/** A folder that is not listed can import from no other, and no other can import from it. */
const importsOnly = (files, below) => ({
  files: [`frontend/static/frontend/js/${files}`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^\\.\\./(?!(${below.join("|")})/)`,
            message: "Import only from a lower folder: eslint.config.js has the order.",
          },
        ],
      },
    ],
  },
});

export default [
  importsOnly("**/*.js", []),
  ...FOLDERS.map((folder, at) => importsOnly(`${folder}/**/*.js`, FOLDERS.slice(0, at))),
  {
    files: ["frontend/static/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "A caller's words must stay text: build nodes or set textContent.",
        })),
      ],
    },
  },
];
