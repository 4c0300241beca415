// deno-lint-ignore-file no-explicit-any
import assert from "node:assert/strict";
import { javaPackage } from "../../src/java/java_type.ts";

const java: any = javaPackage("java"), javax: any = javaPackage("javax");
const message = new TextEncoder().encode("header.payload");
const rsa = { name: "RSASSA-PKCS1-v1_5", modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1), hash: "SHA-256" };
const pair = await crypto.subtle.generateKey(rsa, true, ["sign", "verify"]);

const { PKCS8EncodedKeySpec, X509EncodedKeySpec } = java.security.spec,
  factory = java.security.KeyFactory.getInstance("RSA");
const privateKey = factory.generatePrivate(
  new PKCS8EncodedKeySpec(new Uint8Array(await crypto.subtle.exportKey("pkcs8", pair.privateKey))),
);
const publicKey = factory.generatePublic(
  new X509EncodedKeySpec(new Uint8Array(await crypto.subtle.exportKey("spki", pair.publicKey))),
);

Deno.test("an RSA signature is the one that Web Crypto makes, and verifies only its own message", async () => {
  const signature = java.security.Signature.getInstance("SHA256withRSA");
  signature.initSign(privateKey);
  signature.update(message);
  const signed = signature.sign();
  assert.deepEqual(signed, new Uint8Array(await crypto.subtle.sign(rsa, pair.privateKey, message)));
  signature.initVerify(publicKey);
  const verifies = (bytes: Uint8Array) => (signature.update(bytes), signature.verify(signed));
  assert.deepEqual([verifies(message), verifies(message.slice(1))], [true, false]);
});

Deno.test("what a public key encrypts, its private key decrypts", () => {
  const { Cipher } = javax.crypto, cipher = Cipher.getInstance("RSA/ECB/PKCS1Padding");
  cipher.init(Cipher.ENCRYPT_MODE, publicKey);
  const secret = cipher.doFinal(message);
  cipher.init(Cipher.DECRYPT_MODE, privateKey);
  assert.deepEqual([secret.length, cipher.doFinal(secret)], [256, message]);
});

Deno.test("bytes that are not a key are refused", () => {
  assert.throws(
    () => factory.generatePrivate(new PKCS8EncodedKeySpec(message)),
    /InvalidKeySpecException: not a PKCS#8 key/,
  );
});
