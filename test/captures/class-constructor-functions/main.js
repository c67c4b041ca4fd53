function Animal(name) {
  this.name = name;
}
Animal.prototype.speak = function () {
  return `${this.name} ${this.sound}`;
};
function Dog(name) {
  Animal.call(this, name);
}
Dog.prototype = Object.create(Animal.prototype);
Dog.prototype.constructor = Dog;
Dog.prototype.sound = "barks";

export default (sc) =>
  sc
    .parallelize(["red fox", "Blue Whale", "owl"], 2)
    .map((name) => new Dog(name))
    .sortBy((dog) => dog.name)
    .map((dog) => [dog.speak(), dog instanceof Animal]);
