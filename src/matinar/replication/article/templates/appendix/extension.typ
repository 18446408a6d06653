= Our extensions <extension>

No verdict on the paper rests on anything in this section.

== Scenarios of our own

We made up the scenarios that the supplement holds, and the file `config/config.yaml` gives their values.
{% if is_papers_settings %}
Our Scenario B is 2 × 3, with negative binomial innovations. Our Scenario C is 3 × 3, with innovations that
are correlated between cells. Unlike Scenario A, neither is symmetric, so they would expose a transposed
matrix. Scenarios E and F take their size and innovations from B and C, with random coefficients.
{% endif %}
{% if extension %}
{% for name, own in extension.estimation.items() if own.accuracy.slopes == own.accuracy.slopes %}

In our Scenario {{ name }}, the root mean squared error of ICLS is {{ own.accuracy.slopes|percent }} of
PROJ's for $A$ and $B$, and {{ own.accuracy.levels|percent }} for $Lambda$. At $T = {{ own.longest.length.max() }}$ the
95% intervals cover between {{ own.longest.coverage.min()|percent }} and {{ own.longest.coverage.max()|percent }} of the time.
{% endfor %}

The paper says that IC1 beats its second criterion, (E1), which only the supplement defines. In its place
we tried the usual criteria of the unrestricted model: AIC (Akaike 1974), BIC (Schwarz 1978) and HQ (Hannan
and Quinn 1979). At $T = {{ extension.length }}$, averaged over scenarios and orders, IC1 is right in
{{ extension.rates.ic1|percent }} of runs. The best of the three is right in
{{ extension.rates[extension.rivals|list].max()|percent }}.
{% endif %}
@selection compares the criteria. The file `results/tables/experiment_guesses.csv` shows how IC1’s rates in
all three scenarios move with our guesses.

#picture("selection", files, floats: false)[
  How often each criterion picks the true order in our scenarios. "Common sample" is IC1 with every order
  fitted to the same periods. The crosses are the paper's rates, for its own scenarios of the same names.
] <selection>

== Does the matrix structure ever help? <structure>

One 2 × 2 table is a poor test of a model that is meant to save parameters.
{% if panels %}
{% set small, large, far = panels.small, panels.large, panels.far %}
So we repeated the comparison on {{ panels.count }} tables of other offences and areas, drawn at random
from the same file (@random). The paper argues that fewer parameters make estimation more effective, but does not test that on larger tables.
{% if run.is_reduced %}
This run has too few tables to answer it.
{% else %}
{% if small.vector.low < 1 < small.vector.high and large.vector.low > 1 %}
Against an unrestricted MGINAR of the same order, one month ahead, the matrix structure pays off as tables grow. On {{ small.size }} × {{ small.size }}
tables, MAT-INAR does no better than MGINAR. On {{ large.size }} × {{ large.size }}
tables, MGINAR's error is {{ (large.vector.ratio - 1)|percent }} higher.
{% else %}
One month ahead, on {{ large.size }} × {{ large.size }} tables, the error of the unrestricted MGINAR is
{{ large.vector.ratio|number }} times MAT-INAR's.
{% endif %}
{% if small.best.low <= 1 and large.best.low <= 1 %}
Yet at both sizes the best of the other rivals does as well as MAT-INAR.
{% endif %}
{% if far.vector.high < 1 %}
And over three years from one origin, MAT-INAR does worse than MGINAR on
{{ (1 - far.vector.wins)|percent }} of the largest tables.
{% if far.vector.explosive > 0.05 %}
One cause is that least squares does not keep the model stationary. Of MAT-INAR's fits at that size,
{{ far.vector.explosive|percent }} are not, and their forecasts explode.
{% endif %}
{% endif %}
{% endif %}

#picture("panels", files, floats: false)[
  Each rival's forecast error as a multiple of MAT-INAR's, on random tables from the
  {{ panels.offences }} commonest offences and the {{ panels.areas }} busiest areas. Above 1, MAT-INAR
  does better. The points are geometric means, with 95% intervals. A model's order is in brackets.
] <random>
{% else %}
This run could not repeat the comparison on tables of several sizes.
{% endif %}

== A guess at the fourth series <candidate>

{% if nsw and nsw.moved is not none %}
{% set guess = config.candidate %}
To see how much the unidentified series matters, we replaced {{ guess.row|lower }} in {{ guess.column }} by
that area's counts of {{ guess.offence|lower }}.
{% if is_papers_settings and is_expected_counts %}
That series stands in the line below the area's domestic assaults in BOCSAR's file, so it could have been taken by mistake.
It brings some of the errors close to the printed ones, but its mean is not the one that the printed
model implies, so it is not the paper's series either.
{% endif %}
With it, MAT-INAR's MRSS is {{ nsw.guessed.own[0]|number }} and its MSPE {{ nsw.guessed.own[1]|number }}, where the paper prints
{{ printed.own.mrss|number }} and {{ printed.own.mspe|number }}. It changes {{ nsw.moved|length or "none" }} of our verdicts on the application.
{% if nsw.moved %}

#sentences(
  (1fr, auto, auto),
  ([Claim], [Official counts], [With the guess]),
  [The verdicts that change with a guess in place of the fourth series.],
  floats: false,
  {% for line in nsw.moved %}
  [{{ line.question }}], [{{ line.described }}], [{{ line.guessed }}],
  {% endfor %}
) <moved>
{% endif %}
{% else %}
This run did not try one.
{% endif %}
