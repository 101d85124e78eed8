package dev.serai.channel;

import dev.serai.claim.PayloadLostException;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultClassifier;
import dev.serai.retry.Faults;
import dev.serai.retry.RetryPolicies;
import dev.serai.retry.RetryPolicy;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.util.List;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.util.ObjectHelper;

/** What a failure means, and which policy decides what follows it. Beans of the Camel context add to both. */
public final class FailureRules {
    private final CamelContext context;
    private final RetryPolicies policies;
    private volatile Faults faults = new Faults(List.of());

    public FailureRules(CamelContext context, Settings settings) {
        this.context = context;
        policies = new RetryPolicies(settings);
    }

    /** Once the routes have brought their beans. */
    public void findClassifiers() {
        faults = new Faults(List.copyOf(context.getRegistry().findByType(FaultClassifier.class)));
    }

    public RetryPolicy policy(String name, String channel) {
        return Optional.ofNullable(context.getRegistry().lookupByNameAndType(name, RetryPolicy.class))
                .or(() -> policies.named(name))
                .orElseThrow(() -> new SetupException("Channel " + channel + " names the retry policy '" + name
                        + "', which is neither a bean nor one of " + policies.names() + "."));
    }

    public Fault classify(Throwable failure) {
        PayloadLostException lost = ObjectHelper.getException(PayloadLostException.class, failure);
        return lost == null
                ? faults.classify(failure)
                : Fault.permanent(lost.reason(), String.valueOf(lost.getMessage()));
    }
}
