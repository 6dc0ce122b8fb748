"""Yes and no, as forms offer them and as people type them."""

from fieldlog.i18n import N_

YES_NO = {"yes": N_("yes"), "no": N_("no")}
YES_WORDS = ("yes", "true", "1", "да", "истина", "так")
NO_WORDS = ("no", "false", "0", "нет", "ложь", "ні")
