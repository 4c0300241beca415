// What `karate.channel`, `karate.consume` and `karate.webSocket` give to scripts.
import { KarateError } from "../base/errors.ts";
import { didYouMean } from "../base/nearest.ts";
import { PACK_HANDLE, type PackedHandle } from "../engine/transfer/packed.ts";
import { toText } from "../values/text.ts";
import { GrpcSession } from "./grpc/grpc_session.ts";
import { ConsumerSession, ProducerSession } from "./kafka/kafka_sessions.ts";
import { scriptView } from "./script_view.ts";
import type { PackedSession } from "./session.ts";
import { SseSession } from "./sse/sse_session.ts";
import { SignallingSocket, type SocketArguments } from "./websocket/signalling_socket.ts";
import { WebSocketSession } from "./websocket/websocket_session.ts";

const classes = {
  "grpc": GrpcSession,
  "websocket": WebSocketSession,
  "karate.webSocket": SignallingSocket,
  "sse": SseSession,
  "kafka consumer": ConsumerSession,
  "kafka producer": ProducerSession,
};

const TYPES = ["grpc", "websocket", "sse", "kafka"];

function create(name: string, packed?: PackedSession): object {
  return scriptView(new classes[name as keyof typeof classes](name, packed));
}

export function consume(type: unknown): object {
  const name = toText(type);
  if (!TYPES.includes(name)) {
    throw new KarateError(`unknown channel "${name}"${didYouMean(name, TYPES)}`, {
      hint: `the channels are ${TYPES.join(", ")}`,
    });
  }
  return create(name === "kafka" ? "kafka consumer" : name);
}

export function channel(type: unknown): object {
  if (type !== "kafka") return consume(type);
  return new KafkaChannel();
}

class KafkaChannel {
  readonly consumer = () => create("kafka consumer");
  readonly producer = () => create("kafka producer");

  [PACK_HANDLE](): PackedHandle {
    return { url: import.meta.resolve("./sessions.ts"), state: "kafka" };
  }
}

export function webSocket(given: SocketArguments): object {
  const socket = new SignallingSocket("karate.webSocket");
  socket.open(given);
  return scriptView(socket);
}

export function unpackHandle(packed: PackedSession | "kafka"): object {
  return packed === "kafka" ? channel("kafka") : create(packed.name, packed);
}
