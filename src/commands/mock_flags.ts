import { type Command, Option } from "commander";
import { addLogMaskFlag, addProjectFlags, repeated, wholeNumber } from "./project_flags.ts";

const EXAMPLES = `
Examples:
  karate mock -m api.feature -p 8080                 serve one mock
  karate mock -m users.feature -m orders.feature -W  two that share their state, reloaded on a change
  karate mock -m api.feature -p 8443 --ssl           with a generated certificate
  karate mock -m api.feature --host 0.0.0.0          reachable from other machines, as in a container
  karate mock -m api.feature --log-console debug     print each request`;

export function declareMock(command: Command): Command {
  command.description("serve a mock").optionsGroup("Server:")
    .option("-m, --mock <file>", "a mock's feature; several are tried in order (repeatable)", repeated)
    .addOption(new Option("--mocks <files>").argParser(repeated).hideHelp())
    .option("-p, --port <n>", "the port to listen on (default: a free one)", wholeNumber)
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("-P, --path-prefix <prefix>", "take this off the start of each request's path")
    .addOption(new Option("--prefix <prefix>").hideHelp())
    .option("-W, --watch", "reload when a feature changes")
    .option("-s, --ssl", "serve HTTPS, with a generated certificate unless one is given")
    .option("-c, --cert <file>", "the certificate, in PEM form")
    .option("-k, --key <file>", "its private key, in PEM form")
    .option("--max-content-length <bytes>", "the same as --limit mockRequestSize=BYTES", wholeNumber);
  return addLogMaskFlag(addProjectFlags(command)).addHelpText("after", EXAMPLES);
}
