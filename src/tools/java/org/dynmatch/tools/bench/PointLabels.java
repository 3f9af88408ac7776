package org.dynmatch.tools.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.data.xy.XYDataset;

/** Writes each series' name at the nearest free place to its one point, with a line to it. */
final class PointLabels extends AbstractXYAnnotation {
  private static final long serialVersionUID = 1;
  private static final int MARKER_RADIUS = 10;
  private static final int FARTHEST = 300;
  private static final int DIRECTIONS = 12;

  private final Font font;

  PointLabels(Font font) {
    this.font = font;
  }

  @Override
  public void draw(
      Graphics2D graphics,
      XYPlot plot,
      Rectangle2D area,
      ValueAxis x,
      ValueAxis y,
      int rendererIndex,
      PlotRenderingInfo info) {
    XYDataset data = plot.getDataset();
    Map<String, Point2D> points = new LinkedHashMap<>();
    List<Rectangle2D> taken = new ArrayList<>();
    for (int i = 0; i < data.getSeriesCount(); i++) {
      if (data.getItemCount(i) > 0) {
        double px = x.valueToJava2D(data.getXValue(i, 0), area, plot.getDomainAxisEdge());
        double py = y.valueToJava2D(data.getYValue(i, 0), area, plot.getRangeAxisEdge());
        points.put(data.getSeriesKey(i).toString(), new Point2D.Double(px, py));
        taken.add(centred(px, py, 2 * MARKER_RADIUS, 2 * MARKER_RADIUS));
      }
    }
    graphics.setFont(font);
    graphics.setStroke(new BasicStroke(1));
    graphics.setPaint(Color.DARK_GRAY);
    FontMetrics metrics = graphics.getFontMetrics();
    points.forEach(
        (name, point) -> {
          Rectangle2D box =
              place(point, metrics.stringWidth(name) + 4, metrics.getHeight(), taken, area);
          taken.add(box);
          graphics.drawString(
              name, (float) box.getX() + 2, (float) box.getY() + metrics.getAscent());
          graphics.draw(
              new Line2D.Double(
                  point.getX(),
                  point.getY(),
                  Math.max(box.getMinX(), Math.min(box.getMaxX(), point.getX())),
                  Math.max(box.getMinY(), Math.min(box.getMaxY(), point.getY()))));
        });
  }

  private static Rectangle2D place(
      Point2D point, double width, double height, List<Rectangle2D> taken, Rectangle2D area) {
    for (int distance = MARKER_RADIUS + 5; distance < FARTHEST; distance += 8) {
      for (int direction = 0; direction < DIRECTIONS; direction++) {
        double angle = 2 * Math.PI * direction / DIRECTIONS;
        Rectangle2D box =
            centred(
                point.getX() + Math.cos(angle) * (distance + width / 2),
                point.getY() + Math.sin(angle) * (distance + height / 2),
                width,
                height);
        if (area.contains(box) && taken.stream().noneMatch(box::intersects)) {
          return box;
        }
      }
    }
    return centred(point.getX(), point.getY() + height, width, height);
  }

  private static Rectangle2D centred(double x, double y, double width, double height) {
    return new Rectangle2D.Double(x - width / 2, y - height / 2, width, height);
  }
}
