import { Point, Polygon, rightTriangles, slowSquare } from "./geometry.bs";

const triangle = new Polygon();
triangle.add(new Point(0, 0));
triangle.add(new Point(4, 0));
triangle.add(new Point(0, 3));
console.log(triangle.area());
console.log(rightTriangles(10));
console.log(await slowSquare(1.5));
