// @ts-types="@types/node-forge"
import forge from "node-forge";

const DAY_MS = 24 * 60 * 60 * 1000;
let made: Promise<Deno.TlsCertifiedKeyPem> | undefined;

/** A certificate for localhost, made once for each thread and never written to disk. */
export function selfSigned(): Promise<Deno.TlsCertifiedKeyPem> {
  return made ??= generate();
}

async function generate(): Promise<Deno.TlsCertifiedKeyPem> {
  // node-forge would search for the primes in JavaScript, which takes seconds.
  const { privateKey } = await crypto.subtle.generateKey(
    { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256", modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) },
    true,
    ["sign"],
  );
  const der = new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey));
  const key = forge.pki.privateKeyFromAsn1(forge.asn1.fromDer(String.fromCharCode(...der)));

  const certificate = forge.pki.createCertificate();
  const name = [{ name: "commonName", value: "localhost" }];
  certificate.publicKey = forge.pki.setRsaPublicKey(key.n, key.e);
  certificate.serialNumber = `01${crypto.getRandomValues(new Uint8Array(15)).toHex()}`;
  certificate.validity.notBefore = new Date(Date.now() - DAY_MS);
  certificate.validity.notAfter = new Date(Date.now() + 365 * DAY_MS);
  certificate.setSubject(name);
  certificate.setIssuer(name);
  certificate.setExtensions([
    { name: "subjectAltName", altNames: [{ type: 2, value: "localhost" }, { type: 7, ip: "127.0.0.1" }] },
    { name: "extKeyUsage", serverAuth: true },
  ]);
  certificate.sign(key, forge.md.sha256.create());
  return { cert: forge.pki.certificateToPem(certificate), key: forge.pki.privateKeyToPem(key) };
}
