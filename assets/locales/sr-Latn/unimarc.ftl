unimarc-is-marc21 = Ovo je zapis u formatu MARC 21. Najpre ga konvertujte u COMARC, pomoću --from-marc21.
unimarc-no-place = izostavljeno: u drugom formatu za to nema mesta
unimarc-foreign = izostavljeno: ima značenje samo u sistemu iz kog potiče
unimarc-not-repeatable = izostavljeno: ima mesta samo za jedno
unimarc-no-such-code = izostavljeno: u drugom formatu nema takvog koda
unimarc-written-as = upisano kao { $nearest }, što je najbliže u drugom formatu
unimarc-kept = zadržano kako jeste: COMARC nema odrednicu ove vrste
unimarc-indicator = { $tag }, indikator { $which }
unimarc-not-exact = { $path } mora da označava jedno potpolje jednog polja, na primer 035a.
unimarc-bad-positions = „{ $text }“ nije pozicija ni raspon pozicija, kao što su 8, 9-12 ili { "b/0-1" }.
unimarc-report-record = Zapis { $position } { $id }
unimarc-not-a-report = { $path } već postoji i nije izveštaj. Posle --report navedite drugu datoteku.
unimarc-report-total =
    { $records ->
        [one] { $records } zapis ima
        [few] { $records } zapisa imaju
       *[other] { $records } zapisa ima
    } podatke koji nisu preneti neizmenjeni; navedeni su u izveštaju.
unimarc-report-taken = Izveštaju treba posebna datoteka, a ne ulazna ili izlazna.
unimarc-other-encoding = Napomena: polje 100 navodi { "Unicode" }, pa prijemnom sistemu recite da je tekst u kodnom rasporedu { $encoding }.
