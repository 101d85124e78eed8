package dev.serai.workflow.request;

import dev.serai.channel.ContextSettings;
import dev.serai.edge.http.HttpCall;
import dev.serai.edge.http.Intake;
import dev.serai.edge.http.path.PathSegments;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Where callers find the Request triggers. */
public final class TriggerAddresses {
    private static final Pattern HOST = Pattern.compile("([A-Za-z0-9._-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}])(:\\d{1,5})?");

    private final CamelContext context;
    private final @Nullable String publicUrl;

    private TriggerAddresses(CamelContext context) {
        this.context = context;
        publicUrl = ContextSettings.of(context)
                .find(RequestSteps.PUBLIC_URL)
                .map(url -> url.toString().replaceFirst("/+$", ""))
                .orElse(null);
    }

    public static TriggerAddresses of(CamelContext context) {
        return new TriggerAddresses(context);
    }

    /** What {@code listCallbackUrl()} gives. It holds no credential. */
    public String url(String workflow, String trigger) {
        return (publicUrl == null ? Intake.of(context).url() : publicUrl) + path(workflow, trigger) + "/invoke";
    }

    /** Below this are {@code invoke}, and the answers to poll. */
    public static String path(String workflow, String trigger) {
        return "/api/" + workflow + "/triggers/" + PathSegments.encode(trigger);
    }

    /** The intake as this caller has reached it. */
    String origin(HttpCall call) {
        if (publicUrl != null) {
            return publicUrl;
        }
        String own = Intake.of(context).url();
        String host = call.headers().get("Host");
        return host != null && HOST.matcher(host).matches() ? own.substring(0, own.indexOf("//") + 2) + host : own;
    }
}
