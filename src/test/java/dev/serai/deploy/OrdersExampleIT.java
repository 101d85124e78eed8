package dev.serai.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.serai.testing.GatewayClient;
import dev.serai.testing.GatewayProcess;
import dev.serai.testing.Outside;
import dev.serai.testing.Receiver;
import dev.serai.testing.Receiver.Answer;
import dev.serai.testing.Receiver.Request;
import dev.serai.testing.UserShell;
import java.io.File;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrdersExampleIT {
    private static final Answer FINE = new Answer(200, "{\"name\":\"Müller\"}", "Content-Type", "application/json");

    @TempDir
    Path folder;

    @Test
    void theReadmeHoldsAndABadOrderChangesNothing() throws IOException {
        try (UserShell example = Distribution.example("orders", Map.of())) {
            example.follow();
            assertThat(example.log())
                    .contains("basket-1 has been to the schema", "basket-2 is being undone after http-402");

            for (String bad :
                    List.of("not JSON", "[]", "{\"id\":\"${body}, \\\"ü\",\"lines\":[{\"quantity\":\"x\"}]}")) {
                HttpResponse<String> answer = example.post("/orders", BodyPublishers.ofString(bad));
                assertThat(answer.statusCode()).as(bad + " " + answer.body()).isEqualTo(422);
                assertThat(GatewayClient.json(answer).at("/errors/0/check").asText())
                        .isEqualTo("validate");
            }
            assertThat(place(example, order("A-1004", "tok-outage"), "basket-4").statusCode())
                    .isEqualTo(201);
            await().untilAsserted(() -> assertThat(example.files("shop"))
                    .map(file -> file.getFileName().toString().replace(".json", ""))
                    .filteredOn(name -> !name.matches("A-100[124]_(create|reserve|analytics)"))
                    .containsExactly(
                            "A-1001_pay", "A-1002_cancel", "A-1002_release", "A-1004_cancel", "A-1004_release"));
            assertThat(example.awaitDeadLetters(2).findValuesAsText("attempts")).containsExactlyInAnyOrder("1", "3");
        }
    }

    @Test
    void ordersArePaidOrUndoneAcrossAKillWhileOtherChannelsFailAlone() throws Exception {
        GreenMail mail = new GreenMail(new ServerSetup(Outside.freePort(), "127.0.0.1", "smtp").setVerbose(false));
        mail.start();
        FileUtils.copyDirectory(
                new File("examples/orders"),
                folder.toFile(),
                file -> !file.getName().matches("data|stand-ins.*"));
        CountDownLatch bothChecks = new CountDownLatch(2);
        CountDownLatch killed = new CountDownLatch(1);
        try (Receiver shop = new Receiver().answer(request -> answer(request, bothChecks, killed));
                GatewayProcess gateway = new GatewayProcess(
                        folder,
                        "shop.url=" + shop.url(),
                        "serai.smtp.host=127.0.0.1",
                        "serai.smtp.port=" + mail.getSmtp().getPort(),
                        "serai.smtp.security=none",
                        "serai.smtp.from=shop@example.com")) {
            gateway.start();
            for (String name : List.of("paid", "undoing", "paying")) {
                assertThat(place(gateway, order("A-1", name), name).statusCode())
                        .isEqualTo(201);
            }
            await().until(() -> calls(shop.accepted(), "paid").contains("pay")
                    && calls(shop.requests(), "undoing").containsAll(List.of("release", "cancel"))
                    && calls(shop.requests(), "paying").contains("pay"));
            gateway.kill();
            int beforeTheKill = shop.requests().size();
            killed.countDown();
            gateway.start();

            for (String name : List.of("undoing", "paying")) {
                await().untilAsserted(() -> {
                    List<Request> all = shop.requests();
                    assertThat(calls(all.subList(beforeTheKill, all.size()), name))
                            .contains("release", "cancel");
                });
            }
            await().untilAsserted(() -> assertThat(
                            gateway.admin("/api/dead-letters?channel=analytics").findValuesAsText("correlationId"))
                    .contains("paid", "undoing", "paying"));
            assertThat(calls(shop.requests(), "paid"))
                    .containsOnly("customer", "stock", "create", "reserve", "analytics", "pay");
            assertThat(shop.requests())
                    .filteredOn(request -> request.header("X-Correlation-Id").equals("undoing"))
                    .allMatch(request -> request.text().equals(order("A-1", "undoing")))
                    .filteredOn(request -> service(request).equals("release"))
                    .hasSizeGreaterThan(1)
                    .map(request -> request.header("Idempotency-Key"))
                    .satisfies(keys -> assertThat(keys.stream().distinct()).hasSize(1));
            await().untilAsserted(() -> assertThat(mail.getReceivedMessages()).anySatisfy(message -> {
                assertThat(message.getSubject()).isEqualTo("Order A-1");
                assertThat((String) message.getContent()).contains("from Müller.", "Reference: paid");
            }));
        } finally {
            mail.stop();
        }
    }

    /** Analytics is broken. The kill finds one order in its payment and another in its compensation. */
    private static Answer answer(Request request, CountDownLatch bothChecks, CountDownLatch killed)
            throws InterruptedException {
        String service = service(request);
        String order = request.header("X-Correlation-Id");
        if (service.matches("customer|stock")) {
            // Neither answers before the other has been asked, so they must run in parallel.
            bothChecks.countDown();
            return bothChecks.await(15, TimeUnit.SECONDS) ? FINE : new Answer(400, "The checks ran one by one.");
        }
        if (service.matches("release|cancel") || (service.equals("pay") && order.equals("paying"))) {
            killed.await();
        }
        if (service.equals("pay") && !order.equals("paid")) {
            return new Answer(402, "Declined.");
        }
        return service.equals("analytics") ? new Answer(400, "Broken.") : FINE;
    }

    private static String order(String id, String card) {
        return "{\"id\":\"%s\",\"customer\":\"C-7\",\"card\":\"%s\",\"lines\":[{\"sku\":\"TEA-1\",\"quantity\":1}]}"
                .formatted(id, card);
    }

    private static HttpResponse<String> place(GatewayClient gateway, String order, String correlationId) {
        return gateway.post("/orders", BodyPublishers.ofString(order), "X-Correlation-Id", correlationId);
    }

    private static String service(Request request) {
        return Path.of(request.uri().getPath()).getFileName().toString();
    }

    private static List<String> calls(List<Request> requests, String correlationId) {
        return requests.stream()
                .filter(request -> correlationId.equals(request.header("X-Correlation-Id")))
                .map(OrdersExampleIT::service)
                .toList();
    }
}
