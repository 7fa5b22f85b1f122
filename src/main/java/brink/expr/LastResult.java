package brink.expr;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A pure function that remembers its last answer, for the many callers that ask about one and the same object in turn. */
public final class LastResult<A, R> {
    private final Function<A, R> function;
    private volatile @Nullable Call<A, R> last;

    private record Call<A, R>(A argument, R result) {}

    public LastResult(Function<A, R> function) {
        this.function = function;
    }

    /** The argument must be immutable. Equal ones are not compared, since that can cost as much as the function. */
    @SuppressWarnings("ReferenceEquality")
    public R of(A argument) {
        Call<A, R> call = last;
        if (call == null || call.argument != argument) {
            call = new Call<>(argument, function.apply(argument));
            last = call;
        }
        return call.result;
    }
}
