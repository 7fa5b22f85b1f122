package brink.model.counts;

import brink.expr.Numbers;
import brink.model.Model;
import brink.model.file.ModelReader;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The usual models of one population, written out with values that suit some counts. */
public enum Starter {
    EXPONENTIAL("Exponential", "r*N", false),
    GOMPERTZ("Gompertz", "r*N*ln(K/N)", true),
    LOGISTIC("Logistic", "r*N*(1 - N/K)", true);

    private final String title;
    private final String drift;
    private final boolean isCapped;

    Starter(String title, String drift, boolean isCapped) {
        this.title = title;
        this.drift = drift;
        this.isCapped = isCapped;
    }

    public String title() {
        return title;
    }

    public String equation() {
        return "dN = " + drift + " dt + sigma*N dB";
    }

    /** It has no min or max, which would bound the fit. */
    public Model model(Optional<Counts> counts) {
        double gap = counts.map(Counts::gap).orElse(1.0);
        double size = counts.stream()
                .flatMap(own -> own.values().values().stream())
                .flatMapToDouble(Arrays::stream)
                .filter(count -> count > 0)
                .average()
                .orElse(100);
        String text =
                "format = 1\ntitle = \"" + title + " growth\"\nequations = \"" + equation() + "\"\n\n[parameters]\n"
                        + "sigma = { value = " + Numbers.rounded(0.2 / Math.sqrt(gap), 1)
                        + ", group = \"noise\", about = \"environmental noise\" }\n"
                        + "r = { value = " + Numbers.rounded((isCapped ? 0.3 : 0.05) / gap, 1) + ", about = \""
                        + (this == GOMPERTZ ? "rate of return" : "growth rate") + "\" }\n"
                        + (isCapped
                                ? "K = { value = " + Numbers.exact(Numbers.significant(size, 2))
                                        + ", about = \"carrying capacity\" }\n"
                                : "")
                        + "\n[species]\nN = { initial = " + Numbers.exact(Numbers.significant(size, 2))
                        + " }\n\n[run]\nt_end = "
                        + Numbers.exact(counts.map(Counts::end).orElse(50.0)) + "\n";
        return ModelReader.read(text, title.toLowerCase(Locale.ROOT) + ".toml");
    }
}
