package main

func Example() {
	main()
	// Output:
	// graph theta(2,3,4)
	// host K19
	// group x+1 mod 19
	// (15,13,12,5,11,3,7,18)
}
