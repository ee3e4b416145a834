command-values = Prikaži vrednosti podpolja in poenoti njihove oblike
hint-values = Vrednosti
values-pick = Vrednosti katerega podpolja?
values-format = { $name ->
    [bibliographic] bibliografski
    [authority] normativni
    [cores] CORES
   *[other] { $name }
}
values-summary = Vrednosti: { $values }. Skupine podobnih oblik: { $groups }.
values-needs-subfield = { $path } je celotno polje. Navedite eno podpolje, na primer 210c.
values-unknown-subfield = Podpolja { $path } nima noben format in tudi noben od teh zapisov.
values-no-such-format = »{ $name }« ni vrsta zapisa. Vrste so: { $known }.
values-other-format = Prešteti so le { $own } zapisi. Podpolje { $path } imajo tudi drugi; izpiše jih { "--records" } { $other }.
values-linked = povezanih: { $count }
values-other-script = v drugi pisavi
values-taken-out = izločeno
values-is-right = je pravilno
values-stays = ostane
values-changing = Za spremembo: { $count }
values-right-spelling = Pravilna oblika
values-choose = Izberi
values-type = Vpiši
values-take-out = Izloči
values-records = Zapisi
values-nothing-chosen = Nobena vrednost se še ne bi spremenila. Pritisnite { $key } na pravilni obliki v skupini.
values-unapplied = Izbrane oblike niso uveljavljene
values-help = Vsaka vrstica je vrednost s številom uporab. Oklepaj povezuje podobne oblike. V poljubno mnogo skupinah izberite ali vpišite pravilno, nato si oglejte predogled paketa. Vrednost, ki jo izločite iz skupine, ostane nespremenjena. Tipkanje prikaže le skupine s tem besedilom. Vrednost ohrani svojo pisavo, besedilo povezane značnice pa se tu nikoli ne spremeni.
values-recipe-about = Vsaka vrstica zamenja vrednost na svoji levi. Napačne vrstice popravite ali izbrišite, nato s to datoteko zaženite { "maska fix --recipe" }.
values-recipe-query = Če želite spremeniti le preštete zapise, dodajte isti { "--query" }: { $query }
respell-empty = Nova oblika za »{ $value }« je prazna.
respell-other-script = »{ $old }« bi postalo »{ $new }«, zapis pa ne navaja, da je v tej pisavi.
respell-left-linked = Vrednosti, ki ostanejo, ker so besedilo povezane značnice: { $count }. Popravite jih v njihovih normativnih zapisih.
values-may-be-right = morda je pravilno tako
