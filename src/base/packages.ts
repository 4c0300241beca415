// Deno fetches a package when a module first names it, but hangs if that module came through `loadSync`. Naming every
// package here gets them all fetched before a project that imports mod.ts starts. As text, none is run.
import "@faker-js/faker" with { type: "text" };
import "@grpc/grpc-js" with { type: "text" };
import "@platformatic/kafka" with { type: "text" };
import "@xmldom/xmldom" with { type: "text" };
import "acorn" with { type: "text" };
import "acorn-walk" with { type: "text" };
import "chai" with { type: "text" };
import "commander" with { type: "text" };
import "csv-parse" with { type: "text" };
import "eventsource-parser" with { type: "text" };
import "fastest-levenshtein" with { type: "text" };
import "hdr-histogram-js" with { type: "text" };
import "jks-js" with { type: "text" };
import "mysql2" with { type: "text" };
import "node-forge" with { type: "text" };
import "parse5" with { type: "text" };
import "pathe" with { type: "text" };
import "pg" with { type: "text" };
import "protobufjs" with { type: "text" };
import "puppeteer-core" with { type: "text" };
import "resolve.exports" with { type: "text" };
import "sucrase" with { type: "text" };
import "ws" with { type: "text" };
import "xpath" with { type: "text" };
import "yaml" with { type: "text" };
