"""The words that headers and cells are recognised by.

A word can show what a column is. A column whose words are unknown is judged by its contents, in `audit`.
"""

import re
import unicodedata


def _set(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


# Headers
TIME = _set(
    """time times life lives lifetime lifetimes age duration survival ttf tbf t hour hours hr hrs h minutes min seconds
    sec day days weeks month months year years cycle cycles kcycles km kms kilometers kilometres miles mileage distance
    odometer revolutions revs runtime operations actuations zeit stunden lebensdauer laufzeit zyklen temps duree heures
    tiempo horas tempo betriebsstunden standzeit lastwechsel lastspiele ciclos uptime lifespan
    tage wochen monate jahre jours semaines dias semanas meses"""
)
SHORT_TIME = _set("t h min")  # also a temperature, a thickness, a height and a minimum
SURELY_LIFE = _set("survival survival_time ttf time_to_failure")  # these outrank a mere age
OF_LIFE = _set(
    """to at in of until operating operation operational running run service use usage total accumulated failure fail
    removal event end or suspension engine test thousands millions de vie fonctionnement bis zum ausfall"""
)
LIFE = SURELY_LIFE | _set("life lives lifetime lifespan failure fail failed tbf lebensdauer standzeit vie vida")
NOT_LIFE = _set(  # these make a time something else than the unit's life
    """downtime repair ttr outage delivery lead waiting warranty cure curing ramp dwell soak setup experience operator
    patient driver worker technician employee owner inspector"""
)
SHIPPED = _set("shipped shipments shipment sold sales delivered deliveries produced built geliefert verkauft vendus")
CALENDAR = _set("week month quarter year period woche monat jahr mois mes")
COUNT = _set("count counts qty quantity freq frequency anzahl menge cantidad quantite")
MAYBE_COUNT = _set("number num nb no weight weights w size amount multiplicity repeats total pieces pcs items f")
INSPECTED = _set("inspected tested examined checked sampled trials fired opened gepruft getestet testes probados")
FOUND_FAILED = _set("defective defectives cracked bad duds rejects deaths defekt ausgefallen ausfalle")
FOUND_WORKING = _set("passed pass passes good ok successes working intact")
RUNNING_TOTAL = _set("cumulative cum accumulated percent percentage pct fraction proportion rate")
UNIT_HEADERS = _set("unit units uom einheit unite unidad")
COUNT_NAMES = re.compile(r"n|units|(n|no|num|number|nb)( of| in)? (units?|items?|parts?|events?|state|group|obs\w*)")
START, END = _set("start lower left from begin low lo"), _set("end upper right to stop high hi")
SIDES = _set("left right low high lo hi lower upper")  # ends of an interval, but also two parts or two settings
ENDS = _set("bound limit end endpoint point interval inspection censoring")
LAST_SEEN = re.compile(r"\blast (inspected|inspection|seen|ok|good|known|checked)\b")
ENTRY = _set("entry enter entered truncation truncated trunc eintritt eintrittsalter entree entrada ingreso")
OF_ENTRY = _set("at of into left late delayed study observation point d a l de bei alter edad")
STATUS = _set("status state censoring censor cens indicator outcome mode zustand etat estado")
KIND = STATUS - {"mode"} | {"type", "code", "kind"}
MEANS_FAILED = _set("event events failed failure failures fail dead died death observed broken uncensored")
MEANS_SUSPENDED = _set("censored suspended suspension suspensions survived survivors running runout runouts")
FILLER = _set("is has was flag indicator right unit units occurred n no num number of count qty")
FATE = _set("reason result disposition removal removed replaced ergebnis grund resultat raison motivo resultado esito")
OUTCOME = FATE | _set("cause befund ursache causa")  # a cause is of a failure; a fate need not be one
AFTERMATH = _set(
    """fault defect damage finding findings symptom mechanism action condition observation appearance diagnosis verdict
    schaden schadensart fehler"""
)
LABEL = _set(
    """id no nr number serial sn index row rownames unnamed unit item specimen sample batch lot plant site group
    operator name part date supplier line machine location shift rig bench station stand fixture position channel slot
    cavity oven chamber tester technician inspector vendor manufacturer maker brand model material alloy design version
    revision variant colour color customer region country factory lab side treatment block sex gender
    tech initials dealer replicate rank order subset
    seriennummer nummer probe charge los werk gruppe lieferant hersteller prufer prufstand maschine schicht werkstoff
    numero fournisseur operateur usine groupe banc lote proveedor operador planta grupo turno fornitore lotto"""
)
REMARK = _set(
    """note notes comment comments remark remarks description bemerkung bemerkungen kommentar notiz anmerkung remarque
    remarques commentaire commentaires nota notas comentario comentarios observaciones observacoes opmerking uwagi"""
)
AMBIENT = _set("ambient room humidity rh temp temperature temperatur temperatura feuchte luftfeuchte humidite humedad")
CONDITION = AMBIENT | _set(
    """stress load force torque pressure volt volts voltage current speed strain amplitude level width thickness height
    length diameter mass cost price spannung last kraft druck drehzahl contrainte tension pression carga presion"""
)
STRENGTH = _set("strength breaking breakdown fracture rupture festigkeit bruchlast resistencia")
PHYSICAL = _set("hz khz rpm mpa gpa kpa psi ksi mpsi bar kn nm kv mv ma mm cm kg degc celsius kelvin per")
BEGINNING = _set(
    "start install installed installation built made manufactured commissioned sold purchase einbau initial"
)
BESIDE_A_UNIT = (TIME | OF_LIFE | LIFE | START | END | ENTRY | ENDS | {"n"}) - {"thousands", "millions"}

# Cells
FAILED = _set("f failed failure fail fails dead died broken broke cracked event exact complete uncensored observed")
LEFT = _set("left left_censored leftcensored left_cens lcens before failed_before linkszensiert links_zensiert")
INTERVAL = _set("interval interval_censored intervalcensored intervallzensiert")
SUSPENDED = _set(
    """s suspended suspension suspend susp censored cens right right_censored survived survivor surviving survival
    rightcensored rechtszensiert
    running still_running alive ok working operating runout run_out unfailed not_failed no_failure in_service intact"""
)
YES, NO = _set("1 true yes y"), _set("0 false no n")
UNCLEAR = _set("na n_a nan null none unknown missing tbd removed retired lost other pass passed")
NOTHING = _set("none nil no good fine pass passed kein keine keiner aucun aucune ninguno ninguna nessuno geen")
TOTALS = _set("total totals sum average avg mean median max maximum minimum stdev grand_total summe mittelwert")
MISSING = _set("* - -- – — . na n/a #n/a nan nat null none <na> \\n") | {""}
UNBOUNDED = _set("inf +inf infinity +infinity ∞")
_BREAKING = r"(fail|br[eo]a?k|fractur|crack|ruptur|bruch|gebroch|ausf[ae]|ausgef|defekt|defaill|cass|fall[oaó]|rot[ou])"
DAMAGE = re.compile(rf"\b({_BREAKING}|leak|worn|wear|seiz|burn|corro|fatigue|pitt|spall|replac|repair)")
NEGATION = re.compile(
    r"\b(no(?! \d)|not|non|never|nothing|without|zero|absent|\w+n t|cannot|ndf|kein\w*|nichts?|ohne|pas|sans"
    r"|aucune?|sin|sem|nao|ningun\w*|nessun\w*|senza|geen|niet|ikke|inte|nie|не|нет|без)\b"
    rf"|\b(un|non)({_BREAKING}|damag|harm|affect|worn|used|beschadigt)"
    r"|(fault|failure|defect|damage|trouble) ?(free|less)|^[未无無没不非]|なし"
)
SURVIVAL = re.compile(
    rf"\b(no|not|t|non|never|without|kein\w*|nicht|ohne|pas|sans|aucune?|sin|sem|nao|nessun\w*|geen)( \w+)? {_BREAKING}"
    r"|\b(run ?out|surviv|sobreviv|suspen(ded|so|dido|du)|censor|censur|zensiert|durchlauf|dnf\b|un(broken|failed))"
    r"|\bstill (run|work|go|in |on |ok|good|alive|oper|intact)"
    r"|\b(noch|encore|toujours|sigue|aun|ancora) (in|im|en|ok)\b"
    r"|\b(test|versuch|essai|ensayo) (was )?(stopped|ended|abort|terminat|halt|abgebr|beend|arret|deten|interr)"
    r"|\b(off test|ok at|no (fault|defect|damage|trouble)|nothing found|nff|ntf|ohne befund"
    r"|(returned to|back in) service|scheduled|preventive|time ?out|limit reached)\b"
    r"|^(running|intact|intakt|alive|ongoing|stopped|aborted|terminated|discontinued|withdrawn|abgebrochen|i o)$"
    r"|^(in (service|use|operation|betrieb|servizio|funzione)|en (service|servicio|marche|cours)|lauft( noch)?)$"
    r"|^(suspension|end of test|funcionando|operativo)$|未失效|未故障|截尾|打ち切り|не отказал|работает"
)


def words(text: str) -> list[str]:
    """The words of a header or cell, without case, accents or punctuation."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", plain).casefold())


def has_physical_unit(header: str) -> bool:
    """Whether a header gives a unit that is not one of time or of counting."""
    return bool(set(words(header)) & PHYSICAL or re.search(r"°|%|(?i:km/h)|[(\[][VANKCF][)\]]", header))


def is_kind_of_truncation(header: str) -> bool:
    """Whether a header is like "truncation type", which is neither a status nor an age."""
    names = set(words(header))
    return bool(names & ENTRY and names & (STATUS | {"type", "kind", "flag", "side", "code"}) and not names & TIME)


def role(header: str) -> str | None:
    """What a header suggests that its column is: "time", "count", "status", "entry" or nothing."""
    found = words(header)
    names, phrase = set(found), " ".join(found)
    if COUNT_NAMES.fullmatch(phrase):
        return "count"
    if is_kind_of_truncation(header):
        return None
    if (names & STATUS and not names & TIME) or phrase in ("f s", "f or s", "survival status"):
        return "status"
    if names & ENTRY and names <= ENTRY | OF_ENTRY | TIME:
        return "entry"
    if re.fullmatch(r"[FRS] ?\(t\) ?", header):  # a share failed or working
        return None
    if found[:1] in (["ln"], ["log"]) and names - {"ln", "log", "10"} <= {"t", "time", "life", "cycles", "n"}:
        return None
    measured = has_physical_unit(header) or bool(names & CONDITION)
    if names & TIME and not (measured and (names & TIME <= SHORT_TIME or "km h" in phrase or "per" in names)):
        return "time"
    if names & (MEANS_FAILED | MEANS_SUSPENDED) and not measured:
        return "status"
    return "count" if names & COUNT and not measured else None


def is_unit(cell: str) -> bool:
    """Whether a cell could stand in a row of units."""
    names = set(words(cell))
    bracketed = re.fullmatch(r"\[.*\]|\(.*\)", cell)
    return bool(bracketed or cell in ("%", "°C", "°F", "s", "V", "N") or (names and names <= UNITS))


UNITS = (PHYSICAL | TIME) - LIFE - _set("time times lifetimes uptime age duration t zeit temps")
