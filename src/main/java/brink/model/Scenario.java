package brink.model;

import brink.expr.Expr;
import java.util.Map;

/** A named setting, with the fates that the source reports for it. */
public record Scenario(String name, String about, Map<String, Expr> set, RunSettings run, Map<String, Fate> reported) {}
