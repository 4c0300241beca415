import { Buffer } from "node:buffer";
import { createPrivateKey, X509Certificate } from "node:crypto";
import jks from "jks-js";
// @ts-types="@types/node-forge"
import forge from "node-forge";
import { KarateError, messageOf } from "../base/errors.ts";

export interface KeyStoreOptions {
  /** "pkcs12", "jks" or "pem". The content decides, as it does in the JDK; this only has to be a known type. */
  type?: string;
  password?: string;
}

/** All in PEM. */
export interface KeyStore {
  /** The first private key. */
  key?: string;
  /** The key's certificate, and then its issuers. */
  cert?: string;
  /** Every certificate in the store. */
  trusted: string[];
}

interface Contents {
  keys: string[];
  certificates: string[];
}

/** Reads a PKCS#12, JKS or PEM store, or one DER certificate. */
export function loadKeyStore(bytes: Uint8Array, { type, password = "" }: KeyStoreOptions = {}): KeyStore {
  if (type && !/^(?:pkcs#?12|p12|pfx|jks|pem)$/i.test(type)) {
    throw new KarateError(`the store type "${type}" is not one of pkcs12, jks and pem`);
  }
  try {
    const { keys: [key], certificates } = readStore(Buffer.from(bytes), password);
    if (key === undefined && certificates.length === 0) throw new KarateError("the store has no key or certificate");
    return { key, cert: key && chainOf(key, certificates), trusted: certificates };
  } catch (error) {
    if (error instanceof KarateError) throw error;
    const reason = messageOf(error);
    throw new KarateError(
      /password|decrypt|passphrase/i.test(reason)
        ? "the password is wrong or missing"
        : `the store is damaged: ${reason}`,
    );
  }
}

function readStore(bytes: Buffer, password: string): Contents {
  if (bytes.subarray(0, 4).toString("hex") === "feedfeed") return readJks(bytes, password);
  if (bytes.includes("-----BEGIN ")) return readPem(bytes.toString(), password);
  if (bytes[0] !== 0x30) throw new KarateError("the store is not PKCS#12, JKS or PEM");
  const root = forge.asn1.fromDer(bytes.toString("latin1"));
  const isCertificate = (root.value[0] as forge.asn1.Asn1).type === forge.asn1.Type.SEQUENCE;
  return isCertificate ? { keys: [], certificates: [pem("CERTIFICATE", root)] } : readPkcs12(root, password);
}

function readPem(text: string, passphrase: string): Contents {
  const keys = pemBlocks(text, "[A-Z ]*PRIVATE KEY").map((key) =>
    createPrivateKey(key.includes("ENCRYPTED") ? { key, passphrase } : key).export({ format: "pem", type: "pkcs8" })
  );
  return { keys: keys.map(String), certificates: pemBlocks(text, "CERTIFICATE") };
}

function pemBlocks(text: string, label: string): string[] {
  const blocks = text.match(new RegExp(`-----BEGIN (${label})-----[^]*?-----END \\1-----`, "g")) ?? [];
  return blocks.map((block) => `${block}\n`);
}

function readJks(bytes: Buffer, password: string): Contents {
  const contents: Contents = { keys: [], certificates: [] };
  for (const entry of jks.parseJks(bytes, password)) {
    const chain = "chain" in entry ? entry.chain : [entry.cert];
    contents.certificates.push(...chain.map(({ value }) => new X509Certificate(value).toString()));
    // Certificates can be read without the password, which is all that a trust store needs.
    if ("chain" in entry && password) contents.keys.push(jks.decrypt(entry.protectedPrivateKey, password));
  }
  return contents;
}

function readPkcs12(root: forge.asn1.Asn1, password: string): Contents {
  const bags = openPkcs12(root, password).safeContents.flatMap(({ safeBags }) => safeBags);
  const { pki } = forge;
  const contents: Contents = { keys: [], certificates: [] };
  // forge understands only RSA, and leaves other keys and certificates as ASN.1.
  for (const { type, key, cert, asn1 } of bags) {
    if (type === pki.oids.certBag) {
      contents.certificates.push(pem("CERTIFICATE", cert ? pki.certificateToAsn1(cert) : asn1));
    } else contents.keys.push(pem("PRIVATE KEY", key ? pki.wrapRsaPrivateKey(pki.privateKeyToAsn1(key)) : asn1));
  }
  return contents;
}

function openPkcs12(root: forge.asn1.Asn1, password: string): forge.pkcs12.Pkcs12Pfx {
  try {
    return forge.pkcs12.pkcs12FromAsn1(root, password);
  } catch (error) {
    const utf8 = forge.util.encodeUtf8(password);
    if (utf8 === password || /MAC/.test(messageOf(error))) throw error;
    // The MAC, which has just been checked, takes the password as UTF-16. Newer ciphers take it as UTF-8.
    return forge.pkcs12.pkcs12FromAsn1({ ...root, value: root.value.slice(0, 2) }, utf8);
  }
}

function pem(type: string, asn1: forge.asn1.Asn1): string {
  return forge.pem.encode({ type, body: forge.asn1.toDer(asn1).getBytes() }).replaceAll("\r", "");
}

function chainOf(key: string, pems: string[]): string {
  const privateKey = createPrivateKey(key);
  const certificates = pems.map((text) => new X509Certificate(text));
  const chain: X509Certificate[] = [];
  let next = certificates.find((certificate) => certificate.checkPrivateKey(privateKey));
  if (!next) throw new KarateError("the store has a private key, but no certificate for it");
  while (next && !chain.includes(next)) {
    chain.push(next);
    const issuer: string = next.issuer;
    next = certificates.find(({ subject }) => subject === issuer);
  }
  return chain.map((certificate) => pems[certificates.indexOf(certificate)].trimEnd() + "\n").join("");
}
