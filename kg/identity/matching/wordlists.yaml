# The words that the matchers treat specially. They are folded: in lower case, and without accents.

# A title of only these words names a kind of publication, and not a particular one.
stock-title-words: >-
  editorial editorials editor editors introduction preface foreword afterword prologue epilogue conclusion conclusions
  letter letters note notes news book books review reviews message chair chairs president presidents guest front back
  matter cover index contents table abstract abstracts obituary memoriam announcement announcements calendar untitled
  reply response comment comments commentary discussion erratum errata correction corrigendum acknowledgements
  acknowledgments summary report annual newsletter minutes bibliography references appendix special issue column board
  editoriale introduzione prefazione premessa presentazione recensione conclusioni vorwort einleitung presentacion
  introduccion prologo resena avant propos presentation apresentacao title no unknown illustrations

# A title of only these words names the form of a Work, of which its creator may have made many.
form-words: >-
  complete collected selected best great short new other early works selections selection poems poetry plays stories
  tales novels essays letters correspondence speeches writings papers prose songs music proceedings hearings catalogue
  catalog oeuvres completes choisies poesies poemes contes nouvelles werke gedichte briefe schriften opere poesie
  obras sonata sonatas sonate symphony symphonies symphonie concerto concertos quartet quartets quatuor trio trios
  suite suites prelude preludes piano violin string portrait self landscape still life study autobiography memoirs

# A title that adds one of these words means something else.
negations: no non not without un anti

# The last word of an organization's name is ignored if it is one of these.
legal-forms: inc incorporated ltd limited llc gmbh bv ag co corp plc spa srl

# One record has these in the name of a conference, and another does not.
meeting-words: proceedings proc conference conf international int intl annual symposium workshop meeting

# Many institutions, series and journals have a name of only these words and the meeting words.
institution-words: >-
  department dept faculty school college graduate library libraries office division institute centre center laboratory
  ministry national university press government council committee board museum archives society academy
  dipartimento facolta departamento facultad report reports technical working paper papers series research annual
  newsletter bulletin journal news review publication publications occasional discussion special general author

# A short name that begins with one of these is that of a part of many institutions.
subunit-words: department dept faculty school division ministry office dipartimento facolta departamento facultad
