import { createHmac, timingSafeEqual } from "node:crypto";

/** Stands for the Java class com.acme.Signer, which signs the bodies of webhooks. */
export default class Signer {
  constructor(private readonly secret: string) {}

  sign(payload: unknown): string {
    return createHmac("sha256", this.secret).update(JSON.stringify(payload)).digest("hex");
  }

  verify(payload: unknown, signature: string): boolean {
    const encoder = new TextEncoder();
    const [expected, given] = [encoder.encode(this.sign(payload)), encoder.encode(signature)];
    return expected.length === given.length && timingSafeEqual(expected, given);
  }
}
