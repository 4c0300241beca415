// Runs under Node, given a folder of certificates. It prints its ports as JSON, and ends when its input does.
const fs = require("node:fs");
const path = require("node:path");
const process = require("node:process");
const grpc = require("@grpc/grpc-js");
const loader = require("@grpc/proto-loader");

const definition = loader.loadSync("shop/shop.proto", { includeDirs: [path.join(__dirname, "protos")], longs: String });
const say = (line) => process.stdout.write(`${line}\n`);

const handlers = {
  Greet: ({ request }, reply) => reply(null, { text: `hello ${request.text}` }),
  Count(call) {
    const [count, ending] = call.request.text.split(" ");
    for (let n = 1; n <= Number(count); n++) call.write({ text: String(n) });
    if (ending) call.emit("error", { code: grpc.status.DATA_LOSS, details: "disk on fire" });
    else call.end();
  },
  Join(call, reply) {
    const texts = [];
    call.on("data", ({ text }) => texts.push(text)).on("end", () => reply(null, { text: `[${texts}]` }));
  },
  Chat(call) {
    call.write({ text: "welcome" });
    call.on("data", ({ text }) => call.write({ text: text.toUpperCase() })).on("end", () => call.end());
  },
  Echo: ({ request }, reply) => reply(null, request),
  Describe: ({ request: { orderId, state, receipt, placedAt, note } }, reply) =>
    reply(null, { text: [orderId, state, receipt.toString("hex"), placedAt.seconds, note].join(" ") }),
  Refuse({ request }, reply) {
    const metadata = new grpc.Metadata();
    metadata.set("retry-in", "5");
    reply({ code: grpc.status.NOT_FOUND, details: `no ${request.text}`, metadata });
  },
  Hang(call) {
    call.write({ text: "waiting" });
    call.on("cancelled", () => say(`cancelled ${call.request.text}`));
  },
  Caller(call, reply) {
    call.sendMetadata(call.metadata);
    reply(null, { text: call.getAuthContext().sslPeerCertificate?.subject.CN ?? "nobody" });
  },
  Remember: ({ request }, reply) => reply(null, say(`remembered ${request.text}`) && {}),
};

function listen(credentials) {
  const server = new grpc.Server();
  server.addService(definition["shop.v1.Shop"], handlers);
  return new Promise((resolve, reject) =>
    server.bindAsync("127.0.0.1:0", credentials, (error, port) => error ? reject(error) : resolve(port))
  );
}

function secure(name, wantsClient) {
  const read = (file) => fs.readFileSync(path.join(process.argv[2], file));
  const pair = { private_key: read(`${name}.key`), cert_chain: read(`${name}.pem`) };
  return grpc.ServerCredentials.createSsl(read("ca.pem"), [pair], wantsClient);
}

const all = [grpc.ServerCredentials.createInsecure(), secure("server"), secure("server", true), secure("elsewhere")];
Promise.all(all.map(listen)).then(([plain, tls, mutual, elsewhere]) =>
  say(JSON.stringify({ plain, tls, mutual, elsewhere }))
);
process.stdin.on("end", () => process.exit()).resume();
