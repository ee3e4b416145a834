# Šta vraćanje ili popravka nije mogla da sačuva.

restore-forgot-numbers = Starog kataloga nema ili njegovi brojači ne mogu u celini da se pročitaju. Zato inventarski brojevi dodeljeni posle rezervne kopije mogu biti dodeljeni ponovo. Pre nego što iko doda primerke, postavite svaki brojač iza poslednjeg broja na nalepnici: { "maska counters" } IME BROJ
repair-forgot-numbers = Brojači inventarskih brojeva ne mogu da se pročitaju i izgubljeni su. Zato dodeljeni broj kojeg nema ni na jednom sačuvanom primerku može biti dodeljen ponovo. Pre nego što iko doda primerke, postavite svaki brojač iza poslednjeg broja na nalepnici: { "maska counters" } IME BROJ
repair-forgot-latest-numbers = Inventarski brojevi dodeljeni tokom izgubljenih čuvanja mogu biti dodeljeni ponovo. Pre nego što iko doda primerke, postavite svaki brojač iza poslednjeg broja na nalepnici: { "maska counters" } IME BROJ
repair-forgot-dismissed = Ako je za neke parove zapisa bilo označeno da nisu duplikati, te oznake su izgubljene.
