package dev.serai.workflow.language;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.serai.channel.ContextSettings;
import dev.serai.settings.Settings;
import dev.serai.wdl.EvaluationContext;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.load.SharedParameters;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Expression;
import org.apache.camel.Predicate;
import org.apache.camel.support.LanguageSupport;
import org.apache.camel.support.SimpleTypeConverter;
import org.jspecify.annotations.Nullable;

/** The language {@code wdl}. What can never work in a route is refused when the route is loaded. */
public final class WdlLanguage extends LanguageSupport {
    private static final Set<String> NEED_A_RUN = Set.of("action", "item", "workflow", "listcallbackurl");

    private @Nullable EvaluationContext configuration;

    @Override
    public Expression createExpression(String text) {
        return parse(text);
    }

    @Override
    public Predicate createPredicate(String text) {
        if (!text.startsWith("@") || text.startsWith("@{") || text.startsWith("@@")) {
            throw new IllegalArgumentException(
                    "This is text, and a condition must be true or false. Write it as @equals(...), without braces.");
        }
        return parse(text);
    }

    private WdlExpression parse(String text) {
        Template template = Template.of(TextNode.valueOf(text));
        Stream.concat(
                        template.unknownFunctions().stream().map(name -> "There is no function " + name + "()."),
                        template.wrongCalls().stream())
                .findFirst()
                .ifPresent(problem -> {
                    throw new IllegalArgumentException(problem);
                });
        for (Template.Call call : template.calls()) {
            String name = call.name();
            if (call.namesAction() || NEED_A_RUN.contains(call.function())) {
                throw new IllegalArgumentException("The function " + call.function()
                        + "() needs a workflow's run. In a route, the message is triggerBody().");
            } else if (call.function().equals("parameters") && name != null) {
                var unused = configuration().parameter(name);
            }
        }
        return new WdlExpression(text, template, configuration());
    }

    private synchronized EvaluationContext configuration() {
        if (configuration == null) {
            configuration = new SharedParameters(settings(getCamelContext()), System.getenv());
            for (Class<?> json : List.of(JsonObjectBody.class, JsonArrayBody.class)) {
                convert(json, String.class, text -> text);
                convert(json, byte[].class, text -> text.getBytes(UTF_8));
                convert(json, InputStream.class, text -> new ByteArrayInputStream(text.getBytes(UTF_8)));
            }
        }
        return configuration;
    }

    private <T> void convert(Class<?> from, Class<T> to, Function<String, T> conversion) {
        getCamelContext()
                .getTypeConverterRegistry()
                .addTypeConverter(
                        to,
                        from,
                        new SimpleTypeConverter(false, (type, exchange, value) -> conversion.apply(value.toString())));
    }

    /** In a plain Camel application, the settings are only Serai's own, and an app setting is any other property. */
    private static Settings settings(CamelContext context) {
        Map<String, String> all = new HashMap<>();
        context.getPropertiesComponent()
                .loadProperties()
                .forEach((key, value) -> all.put(key.toString(), value.toString()));
        return context.getRegistry().lookupByNameAndType(ContextSettings.BEAN, Settings.class) == null
                ? new Settings(all)
                : ContextSettings.of(context);
    }
}
