#lang racket
;; expect: output
;;> once
;;> '(42 42 #t #f)
;;> '(1 2)
;;> 'late
;;> '#(0 1 4 0)
;;> '#(1 1 1 0)
(define answer (future (λ () (displayln "once") 42)))
(list (touch answer) (touch answer) (future? answer) (future? (delay 1)))
(call-with-values (λ () (touch (future (λ () (values 1 2))))) list)
(define failing (future (λ () (raise 'late))))
(with-handlers ([symbol? values]) (touch failing))

(define squares (make-vector 4 0))
(for/async ([n 4])
  (define square (* n n))
  #:break (> square 5)
  (vector-set! squares n square))
squares

(define marks (make-vector 4 0))
(for*/async ([row 2] [column 2])
  #:final (= row 1)
  (vector-set! marks (+ row row column) 1))
marks
