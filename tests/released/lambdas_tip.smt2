(declare-datatype Row ((end) (put (first Int) (rest Row))))
(define-fun-rec sum ((r Row)) Int (match r ((end 0) ((put x t) (+ x (sum t))))))
(define-fun-rec each ((f (=> Int Int)) (r Row)) Row (match r ((end end) ((put x t) (put (@ f x) (each f t))))))
(prove (forall ((k Int) (r Row)) (= (sum (each (lambda ((x Int)) (* k x)) r)) (* k (sum r)))))
