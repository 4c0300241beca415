import { faker as source } from "@faker-js/faker/locale/en";
import { KarateError } from "../base/errors.ts";
import { strictMembers } from "./strict_members.ts";

/** `()`, `(max)` or `(min, max)`. */
function rangeOf(bounds: unknown[], defaultMax: number): { min: number; max: number } {
  const [min, max] = (bounds.length > 1 ? bounds : [0, bounds[0] ?? defaultMax]).map(Number);
  if (!(min <= max)) {
    throw new KarateError(`karate.faker needs a minimum up to a maximum, but got ${bounds.join(" and ")}`);
  }
  return { min, max };
}

class Faker {
  firstName = () => source.person.firstName();
  lastName = () => source.person.lastName();
  fullName = () => `${source.person.firstName()} ${source.person.lastName()}`;
  /** At a domain that is reserved for examples, so that a test never mails a stranger. */
  email = () => source.internet.exampleEmail().toLowerCase();
  userName = () => source.internet.username();
  phoneNumber = () => source.phone.number({ style: "national" });

  streetAddress = () => source.location.streetAddress();
  city = () => source.location.city();
  state = () => source.location.state();
  country = () => source.location.country();
  zipCode = () => source.location.zipCode("#####");
  latitude = () => source.location.latitude();
  longitude = () => source.location.longitude();

  randomInt = (...bounds: unknown[]) => source.number.int(rangeOf(bounds, 1000));
  randomFloat = (...bounds: unknown[]) => source.number.float(rangeOf(bounds, 1));
  randomBoolean = () => source.datatype.boolean();

  word = () => source.lorem.word();
  sentence = () => source.lorem.sentence();
  paragraph = () => source.lorem.paragraph();
  alphanumeric = (length = 10) => source.string.alphanumeric(Number(length));
  hexColor = () => source.color.rgb();
  uuid = () => crypto.randomUUID();

  companyName = () => source.company.name();
  jobTitle = () => source.person.jobTitle();
  creditCardNumber = () => source.finance.creditCardNumber("4##############L");

  timestamp = () => Math.floor(Date.now() / 1000);
  timestampMs = () => Date.now();
  isoTimestamp = () => new Date().toISOString();
}

export const faker = strictMembers(new Faker(), "karate.faker");
