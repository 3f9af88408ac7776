package org.dynmatch;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import net.jqwik.api.domains.DomainContext;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;
import net.jqwik.engine.execution.lifecycle.CurrentDomainContext;
import net.jqwik.engine.execution.lifecycle.CurrentTestDescriptor;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestTag;

/** Gives every jqwik property the seed and the time-out of junit-platform.properties. */
public final class PropertyDefaults implements AroundPropertyHook {
  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) throws Throwable {
    if (context.attributes().seed().isEmpty()) {
      context.attributes().setSeed(setting("seed"));
    }
    // An endless loop ignores interrupts, so the property runs on a thread that can be left behind.
    TestDescriptor test = CurrentTestDescriptor.get();
    DomainContext domain = CurrentDomainContext.get();
    FutureTask<PropertyExecutionResult> task =
        new FutureTask<>(
            () ->
                CurrentTestDescriptor.runWithDescriptor(
                    test, () -> CurrentDomainContext.runWithContext(domain, property::execute)));
    Thread thread = new Thread(task, "property " + context.label());
    thread.setDaemon(true);
    thread.start();
    boolean isLong = test.getTags().contains(TestTag.create("long"));
    long seconds = Long.parseLong(setting(isLong ? "longTimeoutSeconds" : "timeoutSeconds"));
    try {
      return task.get(seconds, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause();
    } catch (TimeoutException e) {
      e.setStackTrace(thread.getStackTrace());
      task.cancel(true);
      throw new AssertionError(context.label() + " timed out after " + seconds + " s", e);
    }
  }

  private static String setting(String name) throws IOException {
    Properties settings = new Properties();
    try (InputStream in =
        PropertyDefaults.class.getResourceAsStream("/junit-platform.properties")) {
      settings.load(in);
    }
    String key = "dynmatch.property." + name;
    return System.getProperty(key, settings.getProperty(key));
  }
}
