package dev.serai.app;

import java.util.Locale;
import org.apache.camel.CamelContext;
import org.apache.camel.component.properties.PropertiesComponent;
import org.apache.camel.spi.PropertiesSource;
import org.apache.camel.util.IOHelper;
import org.jspecify.annotations.Nullable;

/**
 * Lets {@code {{erp.url}}} and {@code {{ERP_URL}}} come from the environment, but not a plain word. Camel would fill a
 * Kamelet's unset property {@code path} from {@code PATH}, and {@code namespace} from a pod's {@code NAMESPACE}.
 */
public final class EnvironmentProperties implements PropertiesSource {
    private EnvironmentProperties() {}

    public static void install(CamelContext context) {
        PropertiesComponent properties = (PropertiesComponent) context.getPropertiesComponent();
        properties.setEnvironmentVariableMode(PropertiesComponent.ENVIRONMENT_VARIABLES_MODE_NEVER);
        properties.addPropertiesSource(new EnvironmentProperties());
    }

    @Override
    public String getName() {
        return "environment";
    }

    @Override
    public @Nullable String getProperty(String name) {
        boolean meant = name.contains(".") || name.equals(name.toUpperCase(Locale.ROOT));
        return meant ? IOHelper.lookupEnvironmentVariable(name) : null;
    }
}
