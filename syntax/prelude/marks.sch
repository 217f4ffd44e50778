;; Continuation marks.
;;
;; The marks are a list, innermost first, of *frames* (lists of keys with their values) and of the keys of prompts. The
;; body of `with-continuation-mark` is called with true as its immediate mark, so a further one that sees that mark is
;; in tail position, and shares the frame.

(define %marks (%reachable-by-clients (box '())))

(define (%push-marks! entry)
  (let ([outer (unbox %marks)])
    (set-box! %marks (cons entry outer))
    outer))

(define (%pop-marks! outer)
  (begin0 (car (unbox %marks)) (set-box! %marks outer)))

(define (%replace-mark! key value)
  (let ([marks (unbox %marks)])
    (set-box! %marks (cons (cons (cons key value) (filter (λ (mark) (not (eq? (car mark) key))) (car marks)))
                           (cdr marks)))))

(define-syntax-rule (with-continuation-mark key value body)
  (let* ([own-key key]
         [own-value value]
         [run (λ () body)]
         [mark (λ ()
                 (if (eq? (%immediate-mark) #t)
                     (begin (%replace-mark! own-key own-value) (run))
                     (%scoped %push-marks! %pop-marks! (list (cons own-key own-value)) (%marked-call #t run))))])
    (%uses marks)
    (mark)))

(define-inline (call-with-immediate-continuation-mark key receiver [default #f])
  (%expect 'call-with-immediate-continuation-mark [receiver procedure?])
  (%uses marks)
  (let ([look (λ () (receiver (if (eq? (%immediate-mark) #t) (%mark-in (car (unbox %marks)) key default) default)))])
    (look)))

(define (%mark-in frame key default)
  (let ([found (assq key frame)])
    (if found (cdr found) default)))

(struct %continuation-mark-key ())

(define-inline (continuation-mark-key? value) (%continuation-mark-key? value))

(define-inline (make-continuation-mark-key [name 'key])
  (%expect 'make-continuation-mark-key [name symbol?])
  (%continuation-mark-key))

(struct %continuation-mark-set (entries))

(define-inline (continuation-mark-set? value) (%continuation-mark-set? value))

(define-inline current-continuation-marks
  (case-lambda
    [() (%continuation-mark-set (%if-uses marks (%marks-within (unbox %marks) #t) '()))]
    [(tag)
     (%expect 'current-continuation-marks [tag continuation-prompt-tag?])
     (%expect-prompt 'current-continuation-marks (%tag-key tag))
     (%continuation-mark-set (%if-uses marks (%marks-within (unbox %marks) (%tag-key tag)) '()))]))

;; The entries before the nearest prompt with that key.
(define (%marks-within entries key)
  (if (memq key entries) (takef entries (λ (entry) (not (eq? entry key)))) entries))

(define-inline (%mark-entries who marks tag)
  (%expect who
           [marks "(or/c continuation-mark-set? #f)" (or (not marks) (continuation-mark-set? marks))]
           [tag continuation-prompt-tag?])
  (%uses marks)
  (if marks (%continuation-mark-set-entries marks) (%marks-with-prompt who (%tag-key tag) (%place))))

(define (%marks-with-prompt who key place)
  (let ([entries (unbox %marks)])
    (if (or (eq? key #t) (memq key entries)) entries (%no-prompt who key place))))

(define-inline (continuation-mark-set->list marks key [tag %default-tag])
  (%marks-for (%mark-entries 'continuation-mark-set->list marks tag) key (%tag-key tag)))

(define (%marks-for entries key prompt)
  (for*/list ([frame (in-list (%marks-within entries prompt))]
              #:when (pair? frame)
              [found (in-value (assq key frame))]
              #:when found)
    (cdr found)))

(define-inline (continuation-mark-set->list* marks keys [default #f] [tag %default-tag])
  (%expect 'continuation-mark-set->list* [keys list?])
  (%mark-rows (%mark-entries 'continuation-mark-set->list* marks tag) keys default (%tag-key tag)))

(define (%mark-rows entries keys default prompt)
  (for/list ([frame (in-list (%marks-within entries prompt))]
             #:when (and (pair? frame) (ormap (λ (key) (assq key frame)) keys)))
    (list->vector (map (λ (key) (%mark-in frame key default)) keys))))

(define-inline (continuation-mark-set-first marks key [default #f] [tag %default-tag])
  (let ([found (%first-mark (%mark-entries 'continuation-mark-set-first marks tag) key (%tag-key tag))])
    (if (pair? found) (cdr found) default)))

(define (%first-mark entries key prompt)
  (and (pair? entries)
       (not (eq? (car entries) prompt))
       (or (and (pair? (car entries)) (assq key (car entries)))
           (%first-mark (cdr entries) key prompt))))

;; Racket too may know no source locations.
(define-inline (continuation-mark-set->context marks)
  (%expect 'continuation-mark-set->context [marks continuation-mark-set?])
  '())

;; An exception of the library's holds its place where the marks would be. The first code that it meets on its way
;; out puts the marks in this table, before any are taken off.
(define %marks-when-raised (make-weak-hasheq))

(define-syntax-rule (%note-marks raised) (%if-uses marks (%remember-marks! raised) (void)))

(define (%remember-marks! raised)
  (when (exn? raised)
    (hash-ref! %marks-when-raised raised (λ () (unbox %marks)))))

(define-inline (exn-continuation-marks raised)
  (%expect 'exn-continuation-marks [raised exn?])
  (%marks-of-exception raised))

(define (%marks-of-exception raised)
  (match raised
    [(exn _ (? continuation-mark-set? marks)) marks]
    [_ (%continuation-mark-set (%if-uses marks (%marks-within (hash-ref %marks-when-raised raised '()) #t) '()))]))
