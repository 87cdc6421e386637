; A reversed list has as many positive entries as the list itself.
; The functions are given as asserted equations, which equicert turns into definitions.
(set-logic UFDTLIA)
(declare-datatypes ((Ints 0)) (((none) (more (first Int) (rest Ints)))))

(declare-fun positives (Ints) Int)
(assert (= (positives none) 0))
(assert (forall ((x Int) (xs Ints))
  (= (positives (more x xs)) (+ (ite (> x 0) 1 0) (positives xs)))))

(declare-fun join (Ints Ints) Ints)
(assert (forall ((ys Ints)) (= (join none ys) ys)))
(assert (forall ((x Int) (xs Ints) (ys Ints)) (= (join (more x xs) ys) (more x (join xs ys)))))

(declare-fun reversed (Ints) Ints)
(assert (= (reversed none) none))
(assert (forall ((x Int) (xs Ints)) (= (reversed (more x xs)) (join (reversed xs) (more x none)))))

(assert (not (forall ((xs Ints)) (= (positives (reversed xs)) (positives xs)))))
(check-sat)
