# Katalog, njegovo pretraživanje i komande za rad sa njim.

catalog-missing = Katalog { $path } još ne postoji. Napravite ga komandom `maska` ili `maska import`, ili opcijom --catalog navedite drugi.
catalog-foreign = { $path } nije katalog programa { "maska" } i ostaje bez izmena.
catalog-newer = { $path } potiče iz novijeg izdanja programa { "maska" } (verzija mu je { $version }, a ovo izdanje poznaje { $known }) i ostaje bez izmena. Da biste ga otvorili, nadogradite program.
catalog-read-only = Ovaj nalog može samo da čita katalog, jer ne sme da piše u { $path }.
catalog-own-file = { $path } je sam katalog. Navedite drugu datoteku.
catalog-not-an-output = { $path } pripada katalogu ili drugoj bazi podataka i ostaje neizmenjena. Navedite drugu datoteku.
catalog-disk-full = Disk sa katalogom je pun. Ništa nije izmenjeno. Oslobodite prostor i pokušajte ponovo.
catalog-failed = Čitanje kataloga ili pisanje u njega nije uspelo: { $reason }
catalog-cancelled = Otkazano. Ništa nije izmenjeno.
catalog-no-such-record = U katalogu nema zapisa { $id }.
catalog-no-such-version = Zapis { $id } nema verziju { $version }.
catalog-no-such-change = U istoriji nema izmene { $id }.
catalog-is-deleted = Zapis { $id } je izbrisan. Najpre ga vratite iz njegove istorije.
catalog-changed-meanwhile = Zapis je u međuvremenu izmenio korisnik { $who }. Najpre ga ponovo pogledajte.
catalog-no-typology = Zapis { $id } nema tipologiju (001t) koja bi se verifikovala.
catalog-already-undone = Izmena { $id } je već opozvana izmenom { $by }.
catalog-no-such-alphabet = Profil navodi ovo pismo, ali takve datoteke nema.
catalog-bad-letter = „{ $text }“ ne može da bude slovo. Slovo se piše jednim znakom ili dvama, a pismo ima najviše 218 slova.
catalog-left-alone = { $count ->
    [one] { $count } zapis je u međuvremenu izmenjen i ostaje kakav jeste: { $ids }
    [few] { $count } zapisa su u međuvremenu izmenjena i ostaju kakva jesu: { $ids }
   *[other] { $count } zapisa je u međuvremenu izmenjeno i ostaju kakvi jesu: { $ids }
}
catalog-left-locked = Zapisi koji ostaju kakvi jesu, jer bi im se promenila verifikovana tipologija ({ $count }): { $ids }
catalog-note-restore = verzija { $version }
catalog-note-undo = izmene { $id }
catalog-change-kind = { $kind ->
    [save] čuvanje
    [delete] brisanje
    [restore] vraćanje
    [verify] verifikacija
    [unlock] otključavanje
    [import] uvoz
    [links] veze
    [undo] opoziv
   *[batch] paket
}
catalog-stage-waiting = Čeka se kraj drugog uvoza ili paketa
catalog-stage-storing = Čuvanje
catalog-stage-indexing = Indeksiranje
catalog-stage-checking = Provera
catalog-stage-tidying = Sređivanje

search-no-term = Ovde nedostaje reč koja se traži.
search-no-value = Posle { $prefix }= nedostaje pojam koji se traži.
search-open-quote = Ovaj navodnik nije zatvoren.
search-open-bracket = Ova zagrada nije zatvorena.
search-stray-bracket = Ova zagrada ništa ne zatvara.
search-bad-proximity = Kontekstni operator povezuje reči, kodove ili izbore sa OR. AND, NOT, maske i nalaze stavite van njega.
search-bad-years = Raspon godina piše se kao 1990:1995, najpre ranija godina. Jedna granica može da se izostavi.
search-no-such-prefix = Ovde nema prefiksa { $name }=. Prefiksi su: { $known }
search-no-such-suffix = Ovde nema sufiksa /{ $name }. Ako tražite kosu crtu, stavite reči pod navodnike. Sufiksi su: { $known }
search-no-such-database = Ne postoji baza „{ $name }“. Baze su: { $known }
search-undefined-index = Indeks „{ $name }“ nije definisan.

import-done = { $count ->
    [one] Uvezen je { $count } zapis, kao paket { $batch }.
    [few] Uvezena su { $count } zapisa, kao paket { $batch }.
   *[other] Uvezeno je { $count } zapisa, kao paket { $batch }.
}
import-nothing = Ništa nije uvezeno.
import-numbered = { $count ->
    [one] { $count } zapis nije imao ID. Dodeljeno: { $ids }.
    [few] { $count } zapisa nisu imala ID. Dodeljeno: { $ids }.
   *[other] { $count } zapisa nije imalo ID. Dodeljeno: { $ids }.
}
import-skipped = { $count ->
    [one] Preskočen je { $count } zapis, jer ID već postoji: { $ids }.
    [few] Preskočena su { $count } zapisa, jer ID već postoji: { $ids }.
   *[other] Preskočeno je { $count } zapisa, jer ID već postoji: { $ids }.
} Za uvoz takvih zapisa dodajte `--existing replace` ili `--existing renumber`.
import-replaced = Zapisi čiji ID već postoji ({ $count }): { $ids }. Oni koji se razlikuju su zamenjeni, a ranije verzije su u istoriji.
import-renumbered = Zapisi čiji ID već postoji ({ $count }): { $ids }. Novi ID: { $new }.
import-faulty = { $count ->
    [one] { $count } zapis ima fatalan nalaz.
    [few] { $count } zapisa imaju fatalan nalaz.
   *[other] { $count } zapisa ima fatalan nalaz.
} Spisak daje `maska search ERR=F`.
import-repeated = Ovi ID brojevi se ponavljaju, pa je sa svakim sačuvan samo poslednji zapis: { $ids }.
import-unlike = Izostavljeno, jer ID ima zapis iz druge baze: { $ids }. Za uvoz takvih zapisa dodajte `--existing renumber`.
import-unfit-id = „{ $id }“ u 000x ne može da bude ID, pa zapis dobija novi.
import-damaged = { $count ->
    [one] { $count } zapis ne može da se pročita,
    [few] { $count } zapisa ne mogu da se pročitaju,
   *[other] { $count } zapisa ne može da se pročita,
} pa ništa nije uvezeno. Za uvoz ostalih dodajte --skip-damaged.
import-unimarc = Ovo je UNIMARC zapis, pa ništa nije uvezeno. Za konverziju takvih zapisa dodajte --from-unimarc.
import-marc21 = Ovo je MARC 21 zapis, pa ništa nije uvezeno. Za konverziju takvih zapisa dodajte --from-marc21.

export-refused = Zapis { $id }: { $reason }

history-record = zapis { $id }
history-records = { $count ->
    [one] { $count } zapis
   *[other] { $count } zapisa
}
history-undone = (opozvano izmenom { $by })
history-version = v{ $version }
history-change = izmena { $id }
history-created = kreiran
history-deleted = izbrisan
history-brought-back = vraćen
history-mask = maska { $old } -> { $new }
history-restored = Zapis { $id } je kao u verziji { $version }. Njegova najnovija verzija je { $newest }.
history-restore-refused = Verzija { $version } zapisa { $id } ima fatalne nalaze, pa nije vraćena.

undo-done = Paket { $batch } je opozvan: { $count ->
    [one] { $count } zapis je kao ranije.
    [few] { $count } zapisa su kao ranije.
   *[other] { $count } zapisa je kao ranije.
} Ovo je izmena { $undo }, koja takođe može da se opozove.
undo-nothing = Ništa iz paketa { $batch } nije opozvano.
undo-no-batch = Nemate više nijedan paket ni uvoz za opoziv. Za drugu izmenu navedite njen broj iz `maska history`.
undo-bad-batch = „{ $text }“ ne označava paket. Navedite broj iz `maska history` ili `last`.

verify-done = Tipologiju zapisa { $id } verifikovao je korisnik { $who }, { $when }. 001t i 970 su zaključani.

backup-done = Katalog je kopiran u { $path }.
backup-in-use = { $path } je katalog u upotrebi i ostaje neizmenjen. Navedite drugu datoteku.
backup-exists = { $path } već postoji. Da biste ga zamenili, dodajte --force.
catalog-stage-reading = Čitanje kataloga
import-misled = Uvezeni zapisi su povezani sa ovim ID brojevima, koji ovde pripadaju drugim odrednicama: { $ids }. Da bi veze bile ispravne, opozovite uvoz i dodajte `--existing renumber`.
search-star-inside = Znak * može da stoji samo na početku ili na kraju reči.
backup-needs-file = Rezervna kopija se upisuje u datoteku, a ne na standardni izlaz.
search-index-capitals = Naziv indeksa { $name } pišite velikim slovima.
search-mask-unindexed = U fascikli { "indexes/" } nema baze { $database }, pa pretraživanje ne bi našlo zapise ove maske.
