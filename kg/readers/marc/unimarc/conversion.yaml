# The MARC 21 equivalents of UNIMARC's fields. A field that is not listed is kept as unmapped, under its own tag.
#
#   to          the MARC 21 tag, and its indicators if they are not blank (_)
#   subfields   pairs of a UNIMARC code and its MARC 21 code
#   joined      the MARC 21 subfields that are not repeated, each with what is put between its values
#   qualifiers  the MARC 21 subfields that stand together in parentheses
#
# A key with a word after its tag is a variant, which `conversion.py` chooses.
shapes:
  - &person {subfields: aa ba db cc fd gq pu o1 30 44 55 tt jv xx yz zy, joined: {a: ", "}}
  - &family {subfields: aa cc fd o1 30 44 55 jv xx yz zy, qualifiers: cd}
  - &body {subfields: aa ga ha bb cg dn fd ec o1 30 44 55 tt jv xx yz zy, joined: {a: ", "}, qualifiers: gndc}
  - &meeting {subfields: aa be cn dn fd ec o1 30 44 55 jv xx yz zy, qualifiers: ndc}
  - &term {subfields: aa 30 jv xx yz zy}
  - &title {subfields: aa hn ip lk ml qs rm sn ur wo jv xx yz zy}
  - &variant {to: 246, subfields: aa eb hn ip}
  - &link {subfields: aa tt ht it xx yz vg pg, joined: {a: " ; ", t: ". "}}
  - &series {to: 830, subfields: ta hn ip xx vv}
  - &note {to: 500, subfields: aa 55}

subjects: &subjects
  600: {to: 600 0_, <<: *person}
  601: {to: 610 2_, <<: *body}
  601 meeting: {to: 611 2_, <<: *meeting}
  602: {to: 600 3_, <<: *family}
  604: {to: 600 1_, subfields: aa tt jv xx yz zy}
  605: {to: 630, subfields: aa hn ip jv xx yz zy}
  606: {to: 650, <<: *term}
  607: {to: 651, <<: *term}
  608: {to: 655, subfields: aa}
  610: {to: 653, subfields: aa}
  616: {to: 650, <<: *term}
  617: {to: 662, subfields: aa bb cc dd kf}

bibliographic:
  <<: *subjects
  010: {to: 020, subfields: aa bq}
  011: {to: 022, subfields: aa}
  013: {to: 024 2_, subfields: aa}
  017: {to: 024 7_, subfields: aa 22}
  033: {to: 024 8_, subfields: aa}
  035: {to: 035, subfields: aa}
  073: {to: 024 3_, subfields: aa}
  073 of a book: {to: 020, subfields: aa}
  101: {to: 041, subfields: aa ch}
  102: {to: 044, subfields: ac}
  205: {to: 250, subfields: aa ba fb gb, joined: {a: ", ", b: " ; "}}
  210: {to: 260, subfields: aa cb dc}
  214: {to: 264 _1, subfields: aa cb dc}
  214 production: {to: 264 _0, subfields: aa cb dc}
  214 distribution: {to: 264 _2, subfields: aa cb dc}
  214 manufacture: {to: 264 _3, subfields: aa cb dc}
  214 copyright: {to: 264 _4, subfields: dc}
  215: {to: 300, subfields: aa cb dc}
  225: {to: 490 0_, subfields: aa hn ip xx vv}
  225 traced: {to: 490 1_, subfields: aa hn ip xx vv}
  300: *note
  302: *note
  304: *note
  305: *note
  306: *note
  307: *note
  308: *note
  311: *note
  312: *note
  314: *note
  320: {to: 504, subfields: aa}
  322: {to: 508, subfields: aa, joined: {a: " ; "}}
  323: {to: 511, subfields: aa, joined: {a: " ; "}}
  324: *note
  327: {to: 505, subfields: aa ba, joined: {a: " -- "}}
  328: {to: 502, subfields: aa bb cg ec dd}
  330: {to: 520, subfields: aa}
  333: {to: 521, subfields: aa}
  334: {to: 586, subfields: aa ba ca, joined: {a: ", "}}
  371: {to: 506, subfields: aa}
  371 use: {to: 540, subfields: aa}
  410: *series
  423: {to: 501, subfields: tt fr, joined: {t: " ; "}}
  423 by author: {to: 774, <<: *link}
  454: {to: 765, subfields: tt}
  455: {to: 534, subfields: tt dc}
  461: *series
  461 host: {to: 773, <<: *link}
  463 host: {to: 773, <<: *link}
  464: {to: 505, subfields: tt fr, joined: {t: " ; ", r: " ; "}}
  464 by author: {to: 774, <<: *link}
  500: {to: 240, <<: *title}
  500 contained: {to: 740 _2, subfields: aa hn ip}
  500 contained, of several authors: {to: 730 _2, <<: *title}
  501: {to: 243, subfields: aa ek ml rm}
  510: *variant
  512: *variant
  513: *variant
  514: *variant
  515: *variant
  516: *variant
  517: *variant
  518: *variant
  530: {to: 222, subfields: aa}
  531: {to: 210, subfields: aa}
  532: *variant
  540: *variant
  541: *variant
  675: {to: 080, subfields: aa}
  676: {to: 082, subfields: aa}
  680: {to: 050, subfields: aa}
  686: {to: 084, subfields: aa}
  700: {to: 100 0_, <<: *person}
  701: &added-person {to: 700 0_, <<: *person}
  702: *added-person
  710: {to: 110 2_, <<: *body}
  710 meeting: {to: 111 2_, <<: *meeting}
  711: &added-body {to: 710 2_, <<: *body}
  711 meeting: &added-meeting {to: 711 2_, <<: *meeting}
  712: *added-body
  712 meeting: *added-meeting
  720: {to: 100 3_, <<: *family}
  721: &added-family {to: 700 3_, <<: *family}
  722: *added-family
  730: {to: 720, subfields: aa 44}
  852: {to: 852, subfields: aa bb jh mp}
  856: {to: 856 4_, subfields: uu 2y zz}
  856 of one copy: {to: 856 41, subfields: uu 2y zz}
  856 related: {to: 856 42, subfields: uu 2y zz}
  # The copies of the BnF and the Sudoc, and those of Koha and of France's Recommandation 995.
  930: {to: 852, subfields: ba ah}
  995: {to: 952, subfields: aa bb ko fp 00 21}

authority:
  010: {to: 024 7_, subfields: a1}
  033: {to: 024 7_, subfields: a0}
  035: {to: 035, subfields: aa}
  200: {to: 100 0_, <<: *person}
  210: {to: 110 2_, <<: *body}
  210 meeting: {to: 111 2_, <<: *meeting}
  215: {to: 151, <<: *term}
  216: {to: 110 2_, <<: *body}
  220: {to: 100 3_, <<: *family}
  230: {to: 130, <<: *title}
  240: {to: 100 1_, subfields: aa tt jv xx yz zy}
  250: {to: 150, <<: *term}
  280: {to: 155, <<: *term}
  300: {to: 680, subfields: ai}
  330: {to: 680, subfields: ai}
  340: {to: 678, subfields: aa}
  # The variant names (4XX) and the names in other languages (7XX) follow their heading (2XX).
  515 broader: {to: 551, <<: *term}
  550 broader: {to: 550, <<: *term}
  580 broader: {to: 550, <<: *term}

# The authority records of works and expressions, which follow IFLA LRM.
work:
  <<: *subjects
  033: {to: 024 8_, subfields: a0}
  101: {to: 041, subfields: aa ch}
  370: *note
  378: {to: 500, subfields: aa}
  500: *added-person
  501: *added-person
  502: *added-person
  510: *added-body
  511: *added-body
  512: *added-body

# What the subfields of an embedded field ($1) are in a linking field that has standard subfields.
embedded:
  010: ay
  011: ax
  200: at hh ii ff vv
  210: dd
  215: ap vv
  225: at vv
  230: at
  500: at hh ii vv
  530: at vv
  700: aa ba
  710: aa

# 930 $b gives a library by its number in France's Répertoire des centres de ressources (RCR).
libraries: {759999999: Bibliothèque nationale de France}

# Leader/06, where it differs.
record types: {b: t, l: m, m: o}

# Positions of MARC 21's 008, each with the tag and the position in $a that it comes from, and pairs of codes.
coded data:
  all:
    6: [100, 8, ac bd cu ds er fq gm ht ip js kq li]
    22: [100, 17, aj ba cb dc ed ke me]
  book:
    23: [106, 0, dd ff gc rr ss]
    24: [105, 4, ab bc ed fe kj mm 7m]
    25: [105, 5, kj mm 7m]
    26: [105, 6, kj mm 7m]
    27: [105, 7, kj mm 7m]
    28: [100, 20, af bs cl dl ec fi gz ho zz]
    29: [105, 8, "11"]
    33: [105, 11, a1 bd ce ei fj gp hs]
    34: [105, 12, aa bb cc]
  serial:
    18: [110, 1, ad bc cw de es fm gb hq it jf ka lg mh ni oj pk]
    19: [110, 2, ar bn yx]
    21: [110, 0, ap bm cn fd gw jj mg ns]
    23: [106, 0, dd ff gc rr ss]
  computer file:
    26: [135, 0, aa bb dd]
  visual material:
    33: [115, 0, bs]

# MARC 21's 007, by a pattern for $a of the coded data of videos, sound recordings and electronic resources.
carriers:
  115: {"c.{14}bk": "vd  v", "c.{14}b": vd, "c.{14}c": vf}
  126: {ag: sd f, "a[bc]": sd b, a: sd, c: ss}
  135: {".r": cr}

# After the Library of Congress's UNIMARC to MARC 21 Conversion Specifications. A scenarist (690) is a screenwriter.
relators:
  {
    005: act, 010: adp, 020: ann, 030: arr, 040: art, 050: asg, 060: asn, 065: auc, 070: aut, 072: aqt, 075: aft,
    080: aui, 090: aus, 100: ant, 110: bnd, 120: bdd, 130: bkd, 140: bjd, 150: bpd, 160: bsl, 170: cll, 180: ctg,
    190: cns, 200: chr, 205: clb, 210: cmm, 212: cwt, 220: com, 230: cmp, 240: cmt, 245: ccp, 250: cnd, 255: csp,
    260: cph, 270: crr, 273: cur, 275: dnc, 280: dte, 290: dto, 295: dgg, 300: drt, 305: dis, 310: dst, 320: dnr,
    330: dub, 340: edt, 350: egr, 360: etr, 365: exp, 370: flm, 380: frg, 390: fmo, 400: fnd, 410: grt, 420: hnr,
    430: ilu, 440: ill, 450: ins, 460: ive, 470: ivr, 480: lbt, 490: lse, 500: lso, 510: ltg, 520: lyr, 530: mte,
    540: mon, 545: mus, 550: nrt, 555: opn, 557: orm, 560: org, 570: oth, 580: ppm, 582: pta, 584: inv, 587: pth,
    590: prf, 595: res, 600: pht, 610: prt, 620: pop, 630: pro, 635: prg, 640: pfr, 650: pbl, 651: pbd, 660: rcp,
    670: rce, 673: rth, 675: rev, 677: rtm, 680: rbr, 690: aus, 695: sad, 700: scr, 705: scl, 710: sec, 720: sgn,
    721: sng, 723: spn, 725: stn, 727: ths, 730: trl, 740: tyd, 750: tyg, 755: voc, 760: wde, 770: wam,
  }
