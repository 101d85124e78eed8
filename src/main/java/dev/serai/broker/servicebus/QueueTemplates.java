package dev.serai.broker.servicebus;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The queues that a set of channels needs, written for Azure and for Microsoft's emulator. */
public final class QueueTemplates {
    private static final long STANDARD_KILOBYTES = 256;
    private static final long LEAST_PREMIUM_KILOBYTES = 1024;
    private static final String BICEP = """
            // The Service Bus queues of Serai's channels. Deploy with:
            //   az deployment group create -g GROUP -f queues.bicep -p namespaceName=NAME

            @description('An existing Service Bus namespace, of the Standard or the Premium tier.')
            param namespaceName string

            @description('How long a repeated idempotency key is recognised: from 20 seconds to 7 days.')
            param duplicateWindow string = 'PT1H'

            var queues = [
            %s]

            resource namespace 'Microsoft.ServiceBus/namespaces@2021-11-01' existing = {
              name: namespaceName
            }

            resource channels 'Microsoft.ServiceBus/namespaces/queues@2021-11-01' = [for queue in queues: {
              parent: namespace
              name: queue.name
              properties: {
                requiresSession: queue.sessions
                requiresDuplicateDetection: true
                duplicateDetectionHistoryTimeWindow: duplicateWindow
                lockDuration: 'PT1M'
                maxDeliveryCount: 20
                deadLetteringOnMessageExpiration: true
                enablePartitioning: false
            %s  }
            }]
            """;

    private final SortedMap<String, Boolean> sessionsByQueue = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final long kilobytes;

    /** The predicate tells which channels are ordered. */
    public QueueTemplates(Collection<String> channels, Predicate<String> ordered, Settings settings) {
        kilobytes = (settings.get(ServiceBusSettings.MESSAGE_SIZE) + 1023) / 1024;
        for (String channel : channels) {
            if (sessionsByQueue.put(ServiceBusSettings.queueOf(channel, settings), ordered.test(channel)) != null) {
                throw new SetupException(
                        "The channel " + channel + " differs from another only in case, which Service Bus ignores.");
            }
        }
    }

    public String bicep() {
        StringBuilder queues = new StringBuilder();
        sessionsByQueue.forEach(
                (name, sessions) -> queues.append("  { name: '" + name + "', sessions: " + sessions + " }\n"));
        String size = kilobytes > STANDARD_KILOBYTES
                ? "    maxMessageSizeInKilobytes: " + Math.max(kilobytes, LEAST_PREMIUM_KILOBYTES) + "\n"
                : "";
        return BICEP.formatted(queues, size);
    }

    /** The emulator fixes the namespace's name, and limits the times and counts. */
    public String emulatorConfig() {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        ObjectNode config = root.putObject("UserConfig");
        ObjectNode namespace = config.putArray("Namespaces").addObject().put("Name", "sbemulatorns");
        ArrayNode queues = namespace.putArray("Queues");
        sessionsByQueue.forEach((name, sessions) -> queues.addObject()
                .put("Name", name)
                .putObject("Properties")
                .put("RequiresSession", sessions)
                .put("RequiresDuplicateDetection", true)
                .put("DuplicateDetectionHistoryTimeWindow", "PT5M")
                .put("LockDuration", "PT1M")
                .put("MaxDeliveryCount", 10)
                .put("DefaultMessageTimeToLive", "PT1H")
                .put("DeadLetteringOnMessageExpiration", true)
                .put("ForwardTo", "")
                .put("ForwardDeadLetteredMessagesTo", ""));
        namespace.putArray("Topics");
        config.putObject("Logging").put("Type", "File");
        return root.toPrettyString() + "\n";
    }
}
