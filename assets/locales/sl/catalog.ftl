# Katalog, iskanje po njem in ukazi za delo z njim.

catalog-missing = Kataloga { $path } še ni. Ustvarite ga z `maska` ali `maska import` ali pa z --catalog navedite drugega.
catalog-foreign = { $path } ni katalog programa maska in ostaja brez sprememb.
catalog-newer = { $path } je iz novejše izdaje programa maska (njegova različica je { $version }, ta izdaja pozna { $known }) in ostaja brez sprememb. Odprete ga lahko po nadgradnji programa.
catalog-read-only = Ta račun lahko katalog samo bere, ker ne sme pisati v { $path }.
catalog-own-file = { $path } je katalog sam. Navedite drugo datoteko.
catalog-not-an-output = { $path } pripada katalogu ali drugi bazi podatkov in ostaja nespremenjena. Navedite drugo datoteko.
catalog-disk-full = Disk s katalogom je poln. Nič ni spremenjeno. Sprostite prostor in poskusite znova.
catalog-failed = Kataloga ni bilo mogoče brati ali vanj pisati: { $reason }
catalog-cancelled = Preklicano. Nič ni spremenjeno.
catalog-no-such-record = V katalogu ni zapisa { $id }.
catalog-no-such-version = Zapis { $id } nima različice { $version }.
catalog-no-such-change = V zgodovini ni spremembe { $id }.
catalog-is-deleted = Zapis { $id } je izbrisan. Najprej ga obnovite iz njegove zgodovine.
catalog-changed-meanwhile = Zapis je medtem spremenil uporabnik { $who }. Najprej si ga znova oglejte.
catalog-no-typology = Zapis { $id } nima tipologije (001t), ki bi jo verificirali.
catalog-already-undone = Spremembo { $id } je že razveljavila sprememba { $by }.
catalog-no-such-alphabet = Profil navaja to abecedo, take datoteke pa ni.
catalog-bad-letter = »{ $text }« ne more biti črka. Zapis črke ima enega ali dva znaka, abeceda pa največ 218 črk.
catalog-left-alone = { $count ->
    [one] { $count } zapis je bil medtem urejen in ostaja, kot je: { $ids }
    [two] { $count } zapisa sta bila medtem urejena in ostajata, kot sta: { $ids }
    [few] { $count } zapisi so bili medtem urejeni in ostajajo, kot so: { $ids }
   *[other] { $count } zapisov je bilo medtem urejenih in ostajajo, kot so: { $ids }
}
catalog-left-locked = Zapisi, ki ostajajo, kot so, ker bi se jim spremenila verificirana tipologija ({ $count }): { $ids }
catalog-note-restore = različica { $version }
catalog-note-undo = spremembe { $id }
catalog-change-kind = { $kind ->
    [save] shranitev
    [delete] izbris
    [restore] obnova
    [verify] verifikacija
    [unlock] odklep
    [import] uvoz
    [links] povezave
    [undo] razveljavitev
   *[batch] paket
}
catalog-stage-waiting = Čakanje na konec drugega uvoza ali paketa
catalog-stage-storing = Shranjevanje
catalog-stage-indexing = Indeksiranje
catalog-stage-checking = Preverjanje
catalog-stage-tidying = Pospravljanje

search-no-term = Tu manjka iskana beseda.
search-no-value = Za { $prefix }= manjka iskani pojem.
search-open-quote = Ta narekovaj ni zaprt.
search-open-bracket = Ta oklepaj ni zaprt.
search-stray-bracket = Ta zaklepaj ničesar ne zapira.
search-bad-proximity = Kontekstni operator povezuje besede, kode ali izbire z OR. AND, NOT, maske in ugotovitve postavite zunaj njega.
search-bad-years = Razpon let se zapiše kot 1990:1995, najprej zgodnejše leto. Eno od meja lahko izpustite.
search-no-such-prefix = Predpone { $name }= tu ni. Predpone so: { $known }
search-no-such-suffix = Pripone /{ $name } tu ni. Če iščete poševnico, dajte besede v narekovaje. Pripone so: { $known }
search-no-such-database = Baze »{ $name }« ni. Baze so: { $known }
search-undefined-index = Indeks »{ $name }« ni definiran.

import-done = { $count ->
    [one] Uvožen je { $count } zapis, kot paket { $batch }.
    [two] Uvožena sta { $count } zapisa, kot paket { $batch }.
    [few] Uvoženi so { $count } zapisi, kot paket { $batch }.
   *[other] Uvoženih je { $count } zapisov, kot paket { $batch }.
}
import-nothing = Nič ni uvoženo.
import-numbered = { $count ->
    [one] { $count } zapis ni imel ID-ja. Dodeljeno: { $ids }.
    [two] { $count } zapisa nista imela ID-ja. Dodeljeno: { $ids }.
    [few] { $count } zapisi niso imeli ID-ja. Dodeljeno: { $ids }.
   *[other] { $count } zapisov ni imelo ID-ja. Dodeljeno: { $ids }.
}
import-skipped = { $count ->
    [one] Preskočen je { $count } zapis, ker ID že obstaja: { $ids }.
    [two] Preskočena sta { $count } zapisa, ker ID že obstaja: { $ids }.
    [few] Preskočeni so { $count } zapisi, ker ID že obstaja: { $ids }.
   *[other] Preskočenih je { $count } zapisov, ker ID že obstaja: { $ids }.
} Za uvoz takih zapisov dodajte --existing replace ali --existing renumber.
import-replaced = Zapisi z že obstoječim ID-jem ({ $count }): { $ids }. Tisti, ki se razlikujejo, so zamenjani, prejšnje različice pa so v zgodovini.
import-renumbered = Zapisi z že obstoječim ID-jem ({ $count }): { $ids }. Novi ID-ji: { $new }.
import-faulty = { $count ->
    [one] { $count } zapis ima usodno ugotovitev.
    [two] { $count } zapisa imata usodno ugotovitev.
    [few] { $count } zapisi imajo usodno ugotovitev.
   *[other] { $count } zapisov ima usodno ugotovitev.
} Seznam izpiše `maska search ERR=F`.
import-repeated = Ti ID-ji se ponovijo, zato je z vsakim shranjen samo zadnji zapis: { $ids }.
import-unlike = Izpuščeno, ker ima ID zapis iz druge baze: { $ids }. Za uvoz takih zapisov dodajte `--existing renumber`.
import-unfit-id = »{ $id }« v 000x ne more biti ID, zato zapis dobi novega.
import-damaged = { $count ->
    [one] { $count } zapisa ni mogoče prebrati,
   *[other] { $count } zapisov ni mogoče prebrati,
} zato nič ni uvoženo. Za uvoz drugih dodajte --skip-damaged.
import-unimarc = To je zapis UNIMARC, zato nič ni uvoženo. Za pretvorbo takih zapisov dodajte --from-unimarc.
import-marc21 = To je zapis MARC 21, zato nič ni uvoženo. Za pretvorbo takih zapisov dodajte --from-marc21.

export-refused = Zapis { $id }: { $reason }

history-record = zapis { $id }
history-records = { $count ->
    [one] { $count } zapis
    [two] { $count } zapisa
    [few] { $count } zapisi
   *[other] { $count } zapisov
}
history-undone = (razveljavljeno s spremembo { $by })
history-version = v{ $version }
history-change = sprememba { $id }
history-created = ustvarjen
history-deleted = izbrisan
history-brought-back = vrnjen
history-mask = maska { $old } -> { $new }
history-restored = Zapis { $id } je tak kot v različici { $version }. Njegova najnovejša različica je { $newest }.
history-restore-refused = Različica { $version } zapisa { $id } ima usodne ugotovitve, zato ni obnovljena.

undo-done = Paket { $batch } je razveljavljen: { $count ->
    [one] { $count } zapis je tak kot prej.
    [two] { $count } zapisa sta taka kot prej.
    [few] { $count } zapisi so taki kot prej.
   *[other] { $count } zapisov je takih kot prej.
} To je sprememba { $undo }, ki jo je prav tako mogoče razveljaviti.
undo-nothing = Iz paketa { $batch } ni razveljavljeno nič.
undo-no-batch = Nimate več paketa ali uvoza, ki bi ga razveljavili. Za drugo spremembo navedite njeno številko iz `maska history`.
undo-bad-batch = »{ $text }« ne označuje paketa. Navedite številko iz `maska history` ali `last`.

verify-done = Tipologijo zapisa { $id } je { $when } verificiral uporabnik { $who }. 001t in 970 sta zaklenjena.

backup-done = Katalog je kopiran v { $path }.
backup-in-use = { $path } je katalog v uporabi in ostaja nespremenjen. Navedite drugo datoteko.
backup-exists = { $path } že obstaja. Za zamenjavo dodajte --force.
catalog-stage-reading = Branje kataloga
import-misled = Uvoženi zapisi so povezani s temi ID-ji, ki tu pripadajo drugim značnicam: { $ids }. Da bodo povezave pravilne, razveljavite uvoz in dodajte `--existing renumber`.
search-star-inside = Znak * lahko stoji le na začetku ali na koncu besede.
backup-needs-file = Varnostna kopija se zapiše v datoteko, ne na standardni izhod.
search-index-capitals = Ime indeksa { $name } zapišite z velikimi črkami.
search-mask-unindexed = V mapi { "indexes/" } ni baze { $database }, zato iskanje zapisov te maske ne bi našlo.
