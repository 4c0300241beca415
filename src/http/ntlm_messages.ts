// NTLMv2, after Microsoft's specification MS-NLMP, whose section numbers these comments give.
import { Buffer } from "node:buffer";
import { createHash, createHmac, randomBytes } from "node:crypto";
import { KarateError } from "../base/errors.ts";
import type { Ntlm } from "./message.ts";

const signature = Buffer.from("NTLMSSP\0", "latin1");
/** 2.2.2.5: Unicode, request target, NTLM, always sign, extended session security, 128 and 56 bits. */
const flags = 0xa0088205;
const timestampId = 7;
const millisFrom1601To1970 = 11_644_473_600_000n;

/** 2.2.1.1 */
export function negotiateMessage(): Buffer {
  const message = Buffer.alloc(32);
  signature.copy(message);
  message.writeUInt32LE(1, 8);
  message.writeUInt32LE(flags, 12);
  return message;
}

/** 2.2.1.3 and 3.3.2. `time` counts tenths of a microsecond from 1601. */
export function authenticateMessage(
  challengeMessage: Buffer,
  credentials: Ntlm,
  clientChallenge: Buffer = randomBytes(8),
  time = (BigInt(Date.now()) + millisFrom1601To1970) * 10_000n,
): Buffer {
  const { serverChallenge, targetInfo, serverTime } = readChallenge(challengeMessage);
  const [username, domain = credentials.domain ?? ""] = credentials.username.split("\\").reverse();
  const passwordHash = createHash("md4").update(utf16(credentials.password)).digest();
  const key = hmac(passwordHash, utf16(username.toUpperCase() + domain));

  const blob = Buffer.concat([Buffer.alloc(16), clientChallenge, Buffer.alloc(4), targetInfo, Buffer.alloc(4)]);
  blob.writeUInt16LE(0x0101);
  blob.writeBigUInt64LE(serverTime ?? time, 8);
  const ntResponse = Buffer.concat([hmac(key, serverChallenge, blob), blob]);
  const lmResponse = serverTime === undefined
    ? Buffer.concat([hmac(key, serverChallenge, clientChallenge), clientChallenge])
    : Buffer.alloc(24);

  const names = [domain, username, credentials.workstation ?? ""].map(utf16);
  const fields = [lmResponse, ntResponse, ...names, Buffer.alloc(0)];
  const head = Buffer.alloc(64);
  signature.copy(head);
  head.writeUInt32LE(3, 8);
  let offset = head.length;
  fields.forEach(({ length }, index) => {
    head.writeUInt16LE(length, 12 + 8 * index);
    head.writeUInt16LE(length, 14 + 8 * index);
    head.writeUInt32LE(offset, 16 + 8 * index);
    offset += length;
  });
  head.writeUInt32LE(flags, 60);
  return Buffer.concat([head, ...fields]);
}

/** 2.2.1.2 */
function readChallenge(message: Buffer): { serverChallenge: Buffer; targetInfo: Buffer; serverTime?: bigint } {
  if (message.length < 32 || !message.subarray(0, 8).equals(signature) || message.readUInt32LE(8) !== 2) {
    throw new KarateError("the server's NTLM challenge is malformed");
  }
  const [length, start] = message.length < 48 ? [0, 0] : [message.readUInt16LE(40), message.readUInt32LE(44)];
  const targetInfo = message.subarray(start, start + length);
  let serverTime: bigint | undefined;
  for (let at = 0; at + 12 <= targetInfo.length; at += 4 + targetInfo.readUInt16LE(at + 2)) {
    if (targetInfo.readUInt16LE(at) === timestampId) serverTime = targetInfo.readBigUInt64LE(at + 4);
  }
  return { serverChallenge: message.subarray(24, 32), targetInfo, serverTime };
}

function utf16(text: string): Buffer {
  return Buffer.from(text, "utf16le");
}

function hmac(key: Buffer, ...parts: Buffer[]): Buffer {
  return createHmac("md5", key).update(Buffer.concat(parts)).digest();
}
