package dev.serai.app.feature;

import dev.serai.app.code.Extensions;
import dev.serai.app.code.JavaRoutes;
import dev.serai.settings.Settings;
import org.apache.camel.CamelContext;

/** Editing and extending: {@code serai check} and {@code serai test}, Java among the routes, and jars in ext/. */
final class ExtensionsFeature implements Feature {
    @Override
    public void install(CamelContext context, Settings settings) {
        Extensions.bindServices(context);
        JavaRoutes java = new JavaRoutes();
        java.setCamelContext(context);
        context.getRegistry().bind(JavaRoutes.BEAN, java);
    }
}
