command-values = Prikaži vrednosti potpolja i ujednači njihovo pisanje
hint-values = Vrednosti
values-pick = Vrednosti kog potpolja?
values-format = { $name ->
    [bibliographic] bibliografski
    [authority] normativni
    [cores] CORES
   *[other] { $name }
}
values-summary = Vrednosti: { $values }. Grupe sličnih oblika: { $groups }.
values-needs-subfield = { $path } je celo polje. Navedite jedno potpolje, na primer { "210c" }.
values-unknown-subfield = Potpolja { $path } nema ni u jednom formatu, kao ni u ovim zapisima.
values-no-such-format = „{ $name }“ nije vrsta zapisa. Vrste su: { $known }.
values-other-format = Prebrojani su samo { $own } zapisi. Potpolje { $path } imaju i drugi; navodi ih { "--records" } { $other }.
values-linked = povezanih: { $count }
values-other-script = drugim pismom
values-taken-out = izdvojeno
values-is-right = ispravno
values-stays = ostaje
values-changing = Za izmenu: { $count }
values-right-spelling = Ispravan oblik
values-choose = Izaberi
values-type = Upiši
values-take-out = Izdvoji
values-records = Zapisi
values-nothing-chosen = Nijedna vrednost se još ne bi promenila. Pritisnite { $key } na ispravnom obliku u grupi.
values-unapplied = Izabrani oblici nisu primenjeni
values-help = Svaki red je jedna vrednost, s brojem upotreba. Zagrada spaja slične oblike. U koliko god grupa izaberite ili upišite ispravan, pa pregledajte paket. Vrednost koju izdvojite iz grupe ostaje kakva jeste. Kucanjem se prikazuju samo grupe s tim tekstom. Vrednost zadržava svoje pismo, a tekst povezane odrednice ovde se nikada ne menja.
values-recipe-about = Svaki red zamenjuje vrednost sa svoje leve strane. Pogrešne redove ispravite ili izbrišite, pa s ovom datotekom pokrenite { "maska fix --recipe" }.
values-recipe-query = Da biste izmenili samo prebrojane zapise, dodajte isti { "--query" }: { $query }
respell-empty = Novi oblik za „{ $value }“ je prazan.
respell-other-script = „{ $old }“ bi postalo „{ $new }“, a zapis ne navodi da je tim pismom.
respell-left-linked = Vrednosti koje ostaju jer su tekst povezane odrednice: { $count }. Ispravite ih u njihovim normativnim zapisima.
values-may-be-right = možda je ispravno ovako
