# What agents do for works and products. The codes are MARC relator codes, and cataloguers' abbreviations.
relations:
  creator:
    codes: cre
    terms: {en: created by, it: creatore}
    gloss: {en: who is chiefly responsible for it, it: chi ne è il principale responsabile}
  author:
    is-a: creator
    codes: [aut, dis, auth, jt. auth]
    terms: {en: [written by, writer, joint author, co-author], it: [autore, autrice, coautore]}
    gloss: {en: who wrote it, it: chi lo ha scritto}
  artist:
    is-a: creator
    codes: art
    terms: {it: artista}
    gloss: {en: who made the work of art, it: chi ha fatto l'opera d'arte}
  painter:
    is-a: artist
    terms: {it: pittore}
    gloss: {en: who painted it, it: chi lo ha dipinto}
  sculptor:
    is-a: artist
    codes: scl
    terms: {it: scultore}
    gloss: {en: who sculpted it, it: chi lo ha scolpito}
  composer:
    is-a: creator
    codes: cmp
    terms: {it: compositore}
    gloss: {en: who wrote the music, it: chi ha scritto la musica}
  photographer:
    is-a: creator
    codes: [pht, phot]
    terms: {it: fotografo}
    gloss: {en: who took the picture, it: chi ha scattato l'immagine}
  librettist:
    is-a: creator
    codes: lbt
    terms: {it: librettista}
    gloss: {en: who wrote the libretto, it: chi ha scritto il libretto}
  lyricist:
    is-a: creator
    codes: lyr
    terms: {it: paroliere}
    gloss: {en: who wrote the words of the song, it: chi ha scritto le parole della canzone}
  screenwriter:
    is-a: creator
    codes: aus
    terms: {it: sceneggiatore}
    gloss: {en: who wrote the screenplay, it: chi ha scritto la sceneggiatura}
  filmmaker:
    is-a: creator
    codes: fmk
    terms: {it: cineasta}
    gloss: {en: who made the film alone or nearly so, it: chi ha fatto il film da solo o quasi}
  cartographer:
    is-a: creator
    codes: ctg
    terms: {it: cartografo}
    gloss: {en: who made the map, it: chi ha fatto la carta}
  choreographer:
    is-a: creator
    codes: chr
    terms: {it: coreografo}
    gloss: {en: who devised the dance, it: chi ha ideato la danza}
  architect:
    is-a: creator
    codes: arc
    terms: {it: architetto}
    gloss: {en: who designed the building, it: chi ha progettato l'edificio}
  calligrapher:
    is-a: creator
    codes: cll
    terms: {it: calligrafo}
    gloss: {en: who made the lettering, it: chi ha tracciato la scrittura}
  inventor:
    is-a: creator
    codes: inv
    terms: {it: inventore}
    gloss: {en: who made the invention, it: chi ha fatto l'invenzione}
  programmer:
    is-a: creator
    codes: prg
    terms: {it: programmatore}
    gloss: {en: who wrote the software, it: chi ha scritto il programma}
  contributor:
    codes: [ctb, clb, oth]
    inverse: {en: contributed to, it: ha contribuito a}
    terms: {it: [collaboratore, contributore]}
    gloss: {en: who had a lesser part in making it, it: chi vi ha avuto una parte minore}
  editor:
    codes: [edt, edc, ed, eds, hrsg]
    terms: {en: [edited by, joint editor, editor of compilation], it: [curatore, a cura di]}
    gloss: {en: who prepared it for publication, it: chi lo ha preparato per la pubblicazione}
  translator:
    is-a: contributor
    codes: [trl, tr, trans]
    terms: {en: translated by, it: [traduttore, traduttrice]}
    gloss: {en: who put it into another language, it: chi lo ha reso in un'altra lingua}
  illustrator:
    is-a: contributor
    codes: [ill, illus]
    terms: {en: illustrated by, it: illustratore}
    gloss: {en: who made its pictures, it: chi ne ha fatto le immagini}
  reviewer:
    is-a: contributor
    codes: rev
    terms: {en: referee, it: [recensore, revisore]}
    gloss: {en: who judged it, it: chi lo ha giudicato}
  advisor:
    is-a: contributor
    codes: [ths, dgs]
    terms: {en: [adviser, thesis advisor, supervisor, degree supervisor], it: [relatore, relatrice]}
    gloss: {en: who guided the thesis, it: chi ha seguito la tesi}
  co-advisor:
    is-a: advisor
    terms: {en: co-supervisor, it: correlatore}
    gloss: {en: who helped to guide the thesis, it: chi ha aiutato a seguire la tesi}
  committee-member:
    is-a: contributor
    codes: dgc
    terms: {en: degree committee member, it: membro della commissione}
    gloss: {en: who sat on the examining committee, it: chi sedeva nella commissione d'esame}
  opponent:
    is-a: contributor
    codes: opn
    terms: {it: controrelatore}
    gloss: {en: who argued against the thesis, it: chi ha discusso contro la tesi}
  degree-grantor:
    codes: dgg
    terms: {en: degree granting institution, it: ente che conferisce il titolo}
    gloss: {en: who awarded the degree, it: chi ha conferito il titolo}
  compiler:
    is-a: contributor
    codes: [com, comp]
    terms: {it: compilatore}
    gloss: {en: who gathered its contents, it: chi ne ha raccolto i contenuti}
  adapter:
    is-a: contributor
    codes: adp
    terms: {en: adaptor, it: adattatore}
    gloss: {en: who remade it for another use, it: chi lo ha rifatto per un altro uso}
  abridger:
    is-a: contributor
    codes: abr
    terms: {it: riduttore}
    gloss: {en: who shortened it, it: chi lo ha accorciato}
  arranger:
    is-a: contributor
    codes: arr
    terms: {en: arranger of music, it: arrangiatore}
    gloss: {en: who set the music for other forces, it: chi ha adattato la musica a un altro organico}
  annotator:
    is-a: contributor
    codes: ann
    terms: {it: annotatore}
    gloss: {en: who wrote notes on it, it: chi lo ha annotato}
  commentator:
    is-a: contributor
    codes: [cmm, cwt, wac]
    terms: {en: writer of added commentary, it: commentatore}
    gloss: {en: who explained it, it: chi lo ha commentato}
  writer-of-introduction:
    is-a: contributor
    codes: [win, aui]
    terms: {en: author of introduction, it: autore dell'introduzione}
    gloss: {en: who wrote its introduction, it: chi ne ha scritto l'introduzione}
  writer-of-foreword:
    is-a: contributor
    codes: [wpr, wfw]
    terms: {en: writer of preface, it: prefatore}
    gloss: {en: who wrote its foreword, it: chi ne ha scritto la prefazione}
  writer-of-afterword:
    is-a: contributor
    codes: [aft, waw]
    terms: {en: author of afterword, it: postfatore}
    gloss: {en: who wrote its afterword, it: chi ne ha scritto la postfazione}
  writer-of-supplement:
    is-a: contributor
    codes: [wst, wat, wam]
    terms:
      en: [writer of supplementary textual content, writer of added text, writer of accompanying material]
      it: autore del supplemento
    gloss: {en: who wrote other text that goes with it, it: chi ha scritto altro testo che lo accompagna}
  attributed-author:
    is-a: contributor
    codes: [att, dub]
    terms: {en: [attributed name, dubious author], it: autore presunto}
    gloss: {en: who is said without proof to have made it, it: chi si dice senza prove che lo abbia fatto}
  transcriber:
    is-a: contributor
    codes: trc
    terms: {it: trascrittore}
    gloss: {en: who wrote it out in another notation, it: chi lo ha trascritto}
  scribe:
    is-a: contributor
    codes: scr
    terms: {en: copyist, it: copista}
    gloss: {en: who copied it by hand, it: chi lo ha copiato a mano}
  engraver:
    is-a: contributor
    codes: [egr, etr, wdc, wde, engr]
    terms: {en: [etcher, woodcutter], it: incisore}
    gloss: {en: who cut its plates, it: chi ne ha inciso le matrici}
  lithographer:
    is-a: contributor
    codes: ltg
    terms: {it: litografo}
    gloss: {en: who prepared its stones, it: chi ne ha preparato le pietre}
  designer:
    is-a: contributor
    codes: dsr
    terms: {it: progettista}
    gloss: {en: who planned its look, it: chi ne ha progettato l'aspetto}
  book-designer:
    is-a: designer
    codes: [bkd, cov]
    terms: {en: cover designer, it: grafico}
    gloss: {en: who designed the book or its cover, it: chi ha progettato il libro o la copertina}
  costume-designer:
    is-a: designer
    codes: cst
    terms: {it: costumista}
    gloss: {en: who designed the costumes, it: chi ha ideato i costumi}
  set-designer:
    is-a: designer
    codes: std
    terms: {it: scenografo}
    gloss: {en: who designed the sets, it: chi ha ideato le scene}
  director:
    is-a: contributor
    codes: [drt, fmd, sgd, tld, dir]
    terms: {en: [film director, stage director, television director], it: regista}
    gloss: {en: who directed it, it: chi lo ha diretto}
  film-producer:
    is-a: contributor
    codes: [fmp, tlp]
    terms: {en: television producer, it: produttore cinematografico}
    gloss: {en: who ran the making of the film, it: chi ha gestito la lavorazione del film}
  production-company:
    is-a: contributor
    codes: prn
    terms: {it: casa di produzione}
    gloss: {en: the organization that ran the production for stage or screen, it: l'ente che ha gestito la produzione teatrale o audiovisiva}
  film-editor:
    is-a: contributor
    codes: [flm, edm]
    terms: {en: editor of moving image work, it: montatore}
    gloss: {en: who cut the film, it: chi ha montato il film}
  cinematographer:
    is-a: contributor
    codes: [cng, vdg]
    terms: {en: [director of photography, videographer], it: direttore della fotografia}
    gloss: {en: who filmed it, it: chi lo ha ripreso}
  animator:
    is-a: contributor
    codes: anm
    terms: {it: animatore}
    gloss: {en: who made its pictures move, it: chi ne ha animato le immagini}
  recording-engineer:
    is-a: contributor
    codes: [rce, rcd]
    terms: {en: recordist, it: tecnico del suono}
    gloss: {en: who recorded it, it: chi lo ha registrato}
  performer:
    is-a: contributor
    codes: prf
    terms: {it: [interprete, esecutore]}
    gloss: {en: who performs in it, it: chi vi si esibisce}
  actor:
    is-a: performer
    codes: act
    terms: {en: actress, it: [attore, attrice]}
    gloss: {en: who acts in it, it: chi vi recita}
  dancer:
    is-a: performer
    codes: dnc
    terms: {it: danzatore}
    gloss: {en: who dances in it, it: chi vi danza}
  musician:
    is-a: performer
    codes: mus
    terms: {it: musicista}
    gloss: {en: who makes music in it, it: chi vi fa musica}
  singer:
    is-a: musician
    codes: [sng, voc]
    terms: {en: vocalist, it: cantante}
    gloss: {en: who sings in it, it: chi vi canta}
  instrumentalist:
    is-a: musician
    codes: itr
    terms: {it: strumentista}
    gloss: {en: who plays an instrument in it, it: chi vi suona uno strumento}
  conductor:
    is-a: musician
    codes: [cnd, msd, cond]
    terms: {en: musical director, it: direttore d'orchestra}
    gloss: {en: who leads the musicians, it: chi guida i musicisti}
  narrator:
    is-a: performer
    codes: [nrt, stl]
    terms: {en: storyteller, it: narratore}
    gloss: {en: who reads or tells it aloud, it: chi lo legge o racconta ad alta voce}
  speaker:
    is-a: contributor
    codes: spk
    terms: {it: oratore}
    gloss: {en: who speaks in it, it: chi vi parla}
  presenter:
    is-a: contributor
    codes: [pre, hst, mod]
    terms: {en: [host, moderator], it: presentatore}
    gloss: {en: who presents it, it: chi lo presenta}
  interviewer:
    is-a: contributor
    codes: ivr
    terms: {it: intervistatore}
    gloss: {en: who asks the questions, it: chi fa le domande}
  interviewee:
    is-a: contributor
    codes: ive
    terms: {it: intervistato}
    gloss: {en: who gives the answers, it: chi dà le risposte}
  correspondent:
    is-a: contributor
    codes: crp
    terms: {it: corrispondente}
    gloss: {en: who exchanged the letters, it: chi ha scambiato le lettere}
  addressee:
    is-a: contributor
    codes: rcp
    terms: {en: recipient, it: destinatario}
    gloss: {en: to whom it was sent, it: colui al quale fu inviato}
  dedicatee:
    is-a: contributor
    codes: [dte, hnr]
    terms: {en: [honoree, honouree], it: dedicatario}
    gloss: {en: to whom it is offered, it: colui al quale è offerto}
  researcher:
    is-a: contributor
    codes: [res, rtm, rth]
    terms: {en: [research team member, research team head], it: ricercatore}
    gloss: {en: who did the research, it: chi ha svolto la ricerca}
  consultant:
    is-a: contributor
    codes: [csl, sad]
    terms: {en: scientific advisor, it: consulente}
    gloss: {en: who gave expert advice, it: chi ha dato un parere esperto}
  collector:
    is-a: contributor
    codes: col
    terms: {it: collezionista}
    gloss: {en: who brought the material together, it: chi ha riunito il materiale}
  curator:
    is-a: contributor
    codes: cur
    terms: {it: conservatore}
    gloss: {en: who cares for the collection or exhibition, it: chi cura la raccolta o la mostra}
  organizer:
    is-a: contributor
    codes: [orm, his]
    terms: {en: [organiser, host institution], it: organizzatore}
    gloss: {en: who arranged the event behind it, it: chi ha organizzato l'evento da cui nasce}
  author-affiliation:
    is-a: contributor
    terms: {it: affiliazione degli autori}
    gloss: {en: an organization that one of its authors gave as theirs, it: un ente che uno degli autori ha indicato come proprio}
  issuing-body:
    is-a: contributor
    codes: isb
    terms: {it: ente emittente}
    gloss: {en: the organization in whose name it appears, it: l'ente a nome del quale esce}
  sponsor:
    is-a: contributor
    codes: [spn, pat]
    terms: {en: [sponsoring body, patron], it: patrocinatore}
    gloss: {en: who lent it support, it: chi lo ha sostenuto}
  producer:
    codes: [pro, mfr]
    terms: {en: manufacturer, it: produttore}
    gloss: {en: who made the product, it: chi ha realizzato il prodotto}
  publisher:
    codes: [pbl, pub]
    terms: {en: published by, it: editore}
    gloss: {en: who issued it, it: chi lo ha pubblicato}
  printer:
    is-a: producer
    codes: prt
    terms: {it: [stampatore, tipografo]}
    gloss: {en: who printed it, it: chi lo ha stampato}
  binder:
    is-a: producer
    codes: bnd
    terms: {en: bookbinder, it: legatore}
    gloss: {en: who bound it, it: chi lo ha rilegato}
  distributor:
    codes: dst
    terms: {it: distributore}
    gloss: {en: who brings it to the public, it: chi lo porta al pubblico}
  bookseller:
    is-a: distributor
    codes: bsl
    terms: {it: libraio}
    gloss: {en: who sold it, it: chi lo ha venduto}
  broadcaster:
    is-a: distributor
    codes: brd
    terms: {it: emittente}
    gloss: {en: who broadcast it, it: chi lo ha trasmesso}
  funder:
    codes: fnd
    terms: {en: funded by, it: finanziatore}
    gloss: {en: who paid for the work behind it, it: chi ha finanziato il lavoro}
  patentee:
    codes: pth
    terms: {en: patent holder, it: titolare del brevetto}
    gloss: {en: who holds the patent, it: chi detiene il brevetto}
