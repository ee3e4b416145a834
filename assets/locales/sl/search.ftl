search-bad-range = Razpon števil se zapiše kot 51:58, najprej manjše. Eno od meja lahko izpustite. Če to iščete kot besedilo, ga dajte v narekovaje.
search-range-spaces = Razpon zapišite z dvopičjem in brez presledkov, kot 51:58, več vrednosti pa v oklepaju, kot (51 OR 58).
search-no-ranges = »{ $value }« je videti kot razpon, ta indeks pa razponov nima. Vrednosti povežite z OR ali pa besedilo dajte v narekovaje.
search-no-lists = Več vrednosti povežite z OR, v oklepaju: { "LA=(slv OR eng)" }.
search-no-comparison = Predponi sledita = in vrednost ali razpon: { "PY=1990:" } najde leto 1990 in poznejša, { "NOT PY=1990" } pa vsa druga leta.
search-not-a-prefix = { $name }= ni predpona; našteje jih { "maska search --indexes" }. Če to iščete kot besedilo, ga dajte v narekovaje.
search-question-mark = Znak ? ne nadomešča črke. Črke nadomešča le *, na začetku ali na koncu besede.
search-empty-value = V »{ $value }« ni ničesar, kar bi se dalo iskati v tem indeksu.
search-not-a-year = »{ $value }« ni letnica, saj ima ta štiri števke.
search-not-a-number = »{ $value }« ni število, v tem indeksu pa so le števila.
search-short-number = »{ $value }« je prekratko za celo standardno številko. Končajte z *, da najdete tiste, ki se tako začnejo.
search-excludes-nothing = Za NOT ne bi izločilo nobenega veljavnega zapisa. Če mislite natanko to besedilo, ga dajte v narekovaje.
search-different-databases = Ta indeks in prejšnji pripadata različnima bazama, zato noben zapis ne ustreza obema.
search-empty-limit = V tej bazi ni zapisov tiste vrste, ki jo pomeni /{ $name }.
search-unknown-digits = Znak ? ne nadomešča števke: »{ $value }« najde le tako zapisane letnice. Za desetletje ali stoletje uporabite *, na primer { "19*" }.
search-check-digit = »{ $value }« ni veljavna standardna številka: dolžina ali kontrolna števka je napačna.
search-quote-if-meant = Če mislite natanko to besedilo, ga dajte v narekovaje.
