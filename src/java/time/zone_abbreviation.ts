// `Intl` abbreviates only American zones. Java's other abbreviations are the initials of the long names, but for these.
const exceptions = `
  Acre=ACT, Afghanistan=AFT, Alaska=AKST, Alaska Daylight=AKDT, Amazon=AMT, American Samoa=SST, Anadyr=ANAT,
  Argentina=ART, Armenia=AMT, Azerbaijan=AZT, Azores=AZOT, Azores Summer=AZOST, Bangladesh=BDT, Bhutan=BTT,
  Bolivia=BOT, Brasilia=BRT, Brunei=BNT, Cape Verde=CVT, Central European=CET, Central Indonesia=WITA,
  Chamorro=ChST, Chatham=CHAST, Chatham Daylight=CHADT, Chile=CLT, Chile Summer=CLST, Christmas Island=CXT,
  Chuuk=CHUT, Cocos Islands=CCT, Colombia=COT, Cook Islands=CKT, East Greenland=EGT, East Kazakhstan=ALMT,
  Easter Island=EAST, Easter Island Summer=EASST, Eastern European=EET, Eastern Indonesia=WIT, Ecuador=ECT,
  Falkland Islands=FKT, Fernando de Noronha=FNT, Fiji=FJT, French Guiana=GFT, French Southern & Antarctic=TFT,
  Galapagos=GALT, Gambier=GAMT, Georgia=GET, Gilbert Islands=GILT, Greenland Summer=WGST, Guyana=GYT, Hong Kong=HKT,
  Hovd=HOVT, Indochina=ICT, Iran=IRST, Irkutsk=IRKT, Kamchatka=PETT, Kazakhstan=AQTT, Kosrae=KOST, Krasnoyarsk=KRAT,
  Kyrgyzstan=KGT, Line Islands=LINT, Magadan=MAGT, Malaysia=MYT, Maldives=MVT, Marquesas=MART, Marshall Islands=MHT,
  Mauritius=MUT, Mexican Pacific=MST, Moscow=MSK, Myanmar=MMT, Nauru=NRT, Nepal=NPT, New Caledonia=NCT, Niue=NUT,
  Norfolk Island=NFT, Norfolk Island Daylight=NFST, Novosibirsk=NOVT, Omsk=OMST, Pakistan=PKT, Palau=PWT,
  Papua New Guinea=PGT, Paraguay=PYT, Paraguay Summer=PYST, Peru=PET, Phoenix Islands=PHOT, Pitcairn=PST,
  Pohnpei=PONT, Réunion=RET, Sakhalin=SAKT, Samara=SAMT, Samoa=WSST, Seychelles=SCT, Singapore=SGT,
  Solomon Islands=SBT, South Georgia=GST, St. Pierre & Miquelon=PMST, St. Pierre & Miquelon Daylight=PMDT,
  Suriname=SRT, Tahiti=TAHT, Taipei=CST, Taiwan=CST, Tajikistan=TJT, Tokelau=TKT, Tonga=TOT, Turkmenistan=TMT,
  Tuvalu=TVT, Türkiye=TRT, Ulaanbaatar=ULAT, Uruguay=UYT, Uzbekistan=UZT, Vanuatu=VUT, Venezuela=VET,
  Vladivostok=VLAT, Volgograd=MSK, Wake Island=WAKT, West Africa=WAT, West Greenland=WGT, West Kazakhstan=AQTT,
  Western European=WET, Western Indonesia=WIB, Yakutsk=YAKT, Yekaterinburg=YEKT, Yukon=MST,
  Hawaii-Aleutian=HST, Hawaii-Aleutian Daylight=HDT`;

const byName = new Map(exceptions.split(",").map((entry) => entry.trim().split("=") as [string, string]));

/** "CET" for "Central European Standard Time". */
export function zoneAbbreviation(longName: string): string {
  return byName.get(longName.replace(/ (?:Standard )?Time$/, "")) ?? longName.replace(/[^A-Z]/g, "");
}
