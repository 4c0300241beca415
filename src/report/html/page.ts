import pageStyles from "./browser/page.css" with { type: "text" };
import pageScript from "./browser/page.js" with { type: "text" };

/** What a page adds to the shared page.css and page.js. */
export interface PageAssets {
  styles?: string[];
  /**
   * Browser modules, each after those it imports. A page opened from disk cannot import, so they are joined into one
   * script: only `import { … } from` and `export` before a declaration may be used, and top-level names must differ.
   */
  scripts: string[];
}

/** Nothing in a report can reach the network, embedded HTML included. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; " +
  "media-src data: blob:; font-src data:; base-uri 'none'; form-action 'none'";

const ICON = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Crect width='16' " +
  "height='16' rx='4' fill='%234f46e5'/%3E%3Cpath d='M5.5 4v8M11 4 6 8l5 4' fill='none' stroke='white' " +
  "stroke-width='2'/%3E%3C/svg%3E";

/** A whole page that needs no other file. Its scripts find `data` with `readData()` from page.js. */
export function renderPage(title: string, data: unknown, assets: PageAssets): string {
  return pageStart(title) + inlineJson(data) + pageEnd(assets);
}

/** JSON that cannot end the script element that it stands in. */
export function inlineJson(data: unknown): string {
  return JSON.stringify(data).replaceAll("<", "\\u003c");
}

/** A page up to its data, which follows as `inlineJson`. */
export function pageStart(title: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replaceAll("&", "&amp;").replaceAll("<", "&lt;")} · Karate</title>
<link rel="icon" href="${ICON}">
<script type="application/json" id="data">`;
}

/** A page from the end of its data. */
export function pageEnd({ styles = [], scripts }: PageAssets): string {
  const script = [pageScript, ...scripts].join("\n").replace(/^import \{[^}]*\} from .*|^export /gm, "");
  return `</script>
<style>${[pageStyles, ...styles].join("\n")}</style>
</head>
<body>
<p id="no-script">This report needs JavaScript. If a CI server blocks it, download the report and open it from disk.</p>
<script type="module">${script}</script>
</body>
</html>
`;
}
